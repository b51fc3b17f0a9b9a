// Recognises code that asks which Lua it runs on, and may therefore name what only another dialect has.

import type { Expression, Node, Span } from "../syntax/ast.ts";
import { contains, walk } from "../syntax/walk.ts";
import type { ParsedFile } from "./finding.ts";

const versionWords = /^_VERSION$|lua_?(?:5|version)|(?:^|_|lua)jit/i;

export class Portability {
  /** The names whose presence is tested, as in `unpack or table.unpack` and `if setfenv then`. */
  private readonly tested = new Set<string | undefined>();
  /** The code that runs only after such a test, or after one of the version. */
  private readonly guarded: Span[] = [];
  /** The names of the variables and fields that hold the outcome of a test. */
  private readonly flags = new Set<string | undefined>();
  private readonly isDialectSpecific: (node: Expression) => boolean;

  constructor(file: ParsedFile, isDialectSpecific: (node: Expression) => boolean) {
    this.isDialectSpecific = isDialectSpecific;
    walk(file.chunk, (node) => this.record(node));
  }

  excuses(node: Expression): boolean {
    return this.tested.has(lastName(node)) || this.guarded.some((span) => contains(span, node));
  }

  private record(node: Node): boolean {
    if (node.type === "Local" || node.type === "Assignment") {
      const targets = node.type === "Local" ? node.names : node.targets;
      for (const [index, value] of node.values.slice(0, targets.length).entries()) {
        if (this.asksVersion(value)) this.flags.add(lastName(targets[index]));
      }
      this.flags.delete(undefined);
    } else if (node.type === "If") {
      for (const { condition } of node.clauses) this.test(condition, { ...condition, end: node.end });
    } else if (node.type === "Binary" && (node.operator === "and" || node.operator === "or")) {
      // Only the nearest operand, so that a long chain is not walked once for each link.
      const { left } = node;
      const isChain = left.type === "Binary" && (left.operator === "and" || left.operator === "or");
      this.test(isChain ? left.right : left, node);
    }
    return true;
  }

  private test(condition: Expression, dependent: Span): void {
    if (!this.asksVersion(condition)) return;
    this.guarded.push(dependent);
    for (const subject of subjectsOf(condition)) this.tested.add(lastName(subject));
  }

  private asksVersion(condition: Expression): boolean {
    return subjectsOf(condition).some(
      (node) =>
        versionWords.test(lastName(node) ?? "") ||
        this.flags.has(lastName(node)) ||
        this.isDialectSpecific(node),
    );
  }
}

/** The names and fields whose value a condition looks at. A function that it calls is used, not looked at. */
function subjectsOf(condition: Expression): Expression[] {
  const subjects: Expression[] = [];
  const callees = new Set<Node>();
  walk(condition, (node) => {
    if (node.type === "Call") callees.add(node.callee);
    if (callees.has(node) || node.type === "Function" || node.type === "Table") return false;
    if (node.type === "Name" || node.type === "Index") subjects.push(node);
    return true;
  });
  return subjects;
}

function lastName(node: Expression): string | undefined {
  if (node.type === "Index") return node.key.type === "String" ? node.key.value : undefined;
  return node.type === "Name" ? node.name : undefined;
}
