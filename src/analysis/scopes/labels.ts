// Matches each `goto` of a function with its label, and refuses the jumps that Lua refuses.

import type { Block, Break, Chunk, FunctionExpression, Goto, Label, Statement } from "../../syntax/ast.ts";
import type { Dialect } from "../../syntax/dialect.ts";
import { errorOnReaching } from "../../syntax/lexer.ts";
import { wordOf } from "../../syntax/spine.ts";
import { targetsOf } from "../../syntax/walk.ts";
import { type Complaint, wordingOf } from "../../syntax/wording.ts";

/** A jump without a target yet, and the index of the statement that holds it in the block being read. */
interface PendingJump {
  jump: Goto | Break;
  index: number;
}

export function resolveLabels(
  chunk: Chunk,
  functions: (FunctionExpression | Chunk)[],
  dialect: Dialect,
): Map<Goto, Label> {
  const resolver = new LabelResolver(chunk.source, dialect);
  // Lua notices a bad jump when its function ends, and the chunk, which comes first, ends last.
  for (const owner of functions.toReversed().sort((a, b) => a.end - b.end)) resolver.resolve(owner);
  return resolver.targets;
}

const isGoto = (jump: Goto | Break) => jump.type === "Goto";

/** The first name that a statement brings into scope. */
function firstDeclared(statement: Statement): string | undefined {
  if (statement.type === "Local" || statement.type === "Global") return statement.names[0].name;
  if (statement.type === "LocalFunction") return statement.name.name;
  return "declares" in statement ? wordOf(targetsOf(statement)[0]) : undefined;
}

class LabelResolver {
  readonly targets = new Map<Goto, Label>();
  private readonly source: string;
  private readonly dialect: Dialect;

  constructor(source: string, dialect: Dialect) {
    this.source = source;
    this.dialect = dialect;
  }

  resolve(owner: FunctionExpression | Chunk): void {
    const [stray] = this.escapingJumps(owner.body, [], owner.end);
    if (!stray) return;
    const wording = wordingOf(this.dialect);
    const complaint =
      stray.type === "Break"
        ? wording.strayBreak(stray.line)
        : { text: wording.undefinedLabel(stray.label, stray.line) };
    this.refuse(complaint, stray, owner.end);
  }

  /** Resolves the jumps to the block's own labels, and gives the others. Its scope lasts until `end`. */
  private escapingJumps(
    block: Block,
    outerLabels: Map<string, Label>[],
    end = block.closerStart,
  ): (Goto | Break)[] {
    const labels = new Map<string, Label>();
    const indexes = new Map<Label, number>();
    const pending: PendingJump[] = [];
    // Before 5.4 a label may hide one of an enclosing block.
    const visible = this.dialect.edition >= 5.4 ? [...outerLabels, labels] : [labels];
    block.statements.forEach((statement, index) => {
      for (const jump of this.jumpsOutOf(statement, visible)) pending.push({ jump, index });
      if (statement.type !== "Label") return;
      this.refuseRepeated(statement, visible);
      labels.set(statement.name, statement);
      indexes.set(statement, index);
    });
    const escaping: (Goto | Break)[] = [];
    for (const { jump, index } of pending) {
      const label = jump.type === "Goto" && labels.get(jump.label);
      if (label) this.connect(jump, label, block.statements.slice(index + 1, indexes.get(label)), end);
      else escaping.push(jump);
    }
    return escaping;
  }

  private jumpsOutOf(statement: Statement, visible: Map<string, Label>[]): (Goto | Break)[] {
    switch (statement.type) {
      case "Goto":
      case "Break":
        return [statement];
      case "Do":
        return this.escapingJumps(statement.body, visible);
      case "If":
        return [...statement.clauses.map((clause) => clause.body), statement.otherwise].flatMap((body) =>
          body ? this.escapingJumps(body, visible) : [],
        );
      case "Repeat":
        return this.escapingJumps(statement.body, visible, statement.end).filter(isGoto);
      case "While":
      case "NumericFor":
      case "GenericFor":
        return this.escapingJumps(statement.body, visible).filter(isGoto);
      default:
        return [];
    }
  }

  private refuseRepeated(label: Label, visible: Map<string, Label>[]): void {
    for (const labels of visible) {
      const earlier = labels.get(label.name);
      if (!earlier) continue;
      const text = wordingOf(this.dialect).repeatedLabel(label.name, earlier.line);
      const reached = this.dialect.edition >= 5.4 ? label.end : label.end - "::".length;
      throw errorOnReaching(this.source, this.dialect, { text }, reached, label.start);
    }
  }

  private connect(jump: Goto, label: Label, skipped: Statement[], blockEnd: number): void {
    this.targets.set(jump, label);
    if (label.endsBlock) return;
    const name = skipped.map(firstDeclared).find((declared) => declared !== undefined);
    if (name === undefined) return;
    this.refuse(
      { text: wordingOf(this.dialect).jumpIntoScope(jump.label, jump.line, name) },
      jump,
      this.dialect.edition < 5.5 ? label.end : blockEnd,
    );
  }

  /** Lua reports a bad jump where it notices it, LuaJIT at the jump, and 5.1 at the token after it. 5.5 notices a `break` at once. */
  private refuse(complaint: Complaint, jump: Goto | Break, noticed: number): never {
    const { version, edition } = this.dialect;
    const isAtOnce = version === "jit" || (edition >= 5.5 && jump.type === "Break");
    const reached = isAtOnce ? jump.start : version === "5.1" ? jump.end : noticed;
    throw errorOnReaching(this.source, this.dialect, complaint, reached, jump.start);
  }
}
