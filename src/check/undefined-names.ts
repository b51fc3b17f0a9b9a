// Reports reads of globals that nothing defines, and of fields that the standard libraries do not have.

import { type LuaVersion, luaVersions } from "../../runtime/versions.ts";
import type { Expression, Index, MethodCall, Name, Node, Span } from "../syntax/ast.ts";
import { contains, walk } from "../syntax/walk.ts";
import type { ParsedFile, Problem } from "./finding.ts";
import type { Imports } from "./imports.ts";
import { Portability } from "./portability.ts";
import type { Slot, Slots } from "./slots.ts";
import { standardLibrary } from "./standard-library.ts";
import { didYouMean, localsAround } from "./suggestions.ts";

/** Looking for similar names takes a pass over all names, so a file's first findings alone get one. */
const maxSuggestions = 200;

/** The fields that LuaJIT adds when a module of the same name is required. */
const jitExtensions = ["table.new", "table.clear"];

export class UndefinedNames {
  private readonly slots: Slots;
  private readonly imports: Imports;
  private readonly version: LuaVersion;
  /** The dialects that have each standard path. */
  private readonly dialectsWith = new Map<string | undefined, LuaVersion[]>();
  /** The names of the dialect's own library tables. */
  private readonly libraries = new Set<string>();

  constructor(slots: Slots, imports: Imports, version: LuaVersion) {
    this.slots = slots;
    this.imports = imports;
    this.version = version;
    for (const path of jitExtensions) this.dialectsWith.set(path, []);
    for (const other of luaVersions) {
      for (const path of standardLibrary(other).keys()) {
        this.dialectsWith.set(path, [...(this.dialectsWith.get(path) ?? []), other]);
        if (other === version && path.includes(".")) this.libraries.add(path.split(".")[0]);
      }
    }
  }

  /** `provided` holds the paths that the host defines. */
  problems(file: ParsedFile, provided: Set<string>): Problem[] {
    const problems: Problem[] = [];
    const callees = new Set<Node>();
    /** The tables that are stored into, as `a` and `a.b` are by `a.b.c = 1`. */
    const mutated = new Set<Node>();
    const sandboxes = this.sandboxesIn(file);
    let portability: Portability | undefined;
    const isExcused = (node: Expression, slot: Slot, path: string) => {
      if (provided.has(path) || provided.has(path.split(".")[0]) || this.imports.mayDefine(slot, file))
        return true;
      if (sandboxes.some((sandbox) => contains(sandbox, node))) return true;
      if (!this.dialectsWith.has(path)) return isDeclaredByName(node, file);
      portability ??= new Portability(file, (subject) => this.isDialectSpecific(subject, file));
      return portability.excuses(node);
    };
    walk(file.chunk, (node) => {
      if (node.type === "Call") callees.add(node.callee);
      for (let part of targetsOf(node))
        for (; part.type === "Index"; part = part.object) mutated.add(part.object);
      if (node.type !== "Name" && node.type !== "Index" && node.type !== "MethodCall") return true;
      const slot = this.slotRead(node, file);
      const path = slot && this.slots.pathOf(slot);
      if (!path || this.isDefined(slot) || isExcused(node, slot, path)) return true;
      const candidates = problems.length < maxSuggestions ? this.candidates(node, slot, file, provided) : [];
      const hint = this.dialectHint(path) ?? didYouMean(slot.name, candidates);
      const code = `1${node.type === "Name" ? 1 : 4}${mutated.has(node) ? 2 : 3}`;
      const luacheck = { code, name: path.split(".")[0], path };
      problems.push({ ...describe(node, path, callees.has(node)), hint, luacheck });
      return true;
    });
    return problems;
  }

  private dialectHint(path: string): string | undefined {
    if (jitExtensions.includes(path)) return `LuaJIT has it after require "${path}"`;
    const flags = this.dialectsWith.get(path)?.map((version) => `--lua ${version}`);
    return flags && `it is standard with ${flags.join(" or ")}`;
  }

  /** The slot, if the node itself names a global or a field of a standard library. `_G.name` is deliberate. */
  private slotRead(node: Name | Index | MethodCall, file: ParsedFile): Slot | undefined {
    if (node.type === "Name") {
      const slot = file.scopes.bindings.get(node)?.kind === "global" ? this.slots.of(node, file) : undefined;
      return slot?.parent === this.slots.globals ? slot : undefined;
    }
    const slot = node.type === "Index" ? this.slots.of(node, file) : this.slots.calleeOf(node, file);
    const table = slot?.parent;
    return table && this.libraries.has(table.name) && table.definitions.length === 0 ? slot : undefined;
  }

  private isDefined(slot: Slot): boolean {
    const path = this.slots.pathOf(slot) ?? "";
    if (slot.definitions.length > 0 || this.dialectsWith.get(path)?.includes(this.version)) return true;
    if (jitExtensions.includes(path)) return this.version === "jit" && this.slots.requiredNames.has(path);
    // Up to 5.1 a module makes a global of its own name, and one that is not being checked may well do so.
    return (this.version === "5.1" || this.version === "jit") && this.slots.unseenModules.has(path);
  }

  private isDialectSpecific(node: Expression, file: ParsedFile): boolean {
    const slot = this.slots.of(node, file);
    const dialects = slot && this.dialectsWith.get(this.slots.pathOf(slot));
    return dialects !== undefined && dialects.length < luaVersions.length;
  }

  /** The code whose globals come from a table of its own: the rest of a function after `_ENV = t` or `setfenv(1, t)`. */
  private sandboxesIn(file: ParsedFile): Span[] {
    const sandboxes = file.scopes.environment.writes.map(
      (write): Span => ({ ...write, end: file.chunk.end }),
    );
    for (const { body } of file.scopes.functions.keys()) {
      for (const statement of body.statements) {
        if (statement.type !== "CallStatement" || !this.slots.isCallOf("setfenv", statement.call, file))
          continue;
        if (statement.call.arguments[0]?.type === "Float") sandboxes.push({ ...body, start: statement.end });
      }
    }
    return sandboxes;
  }

  private candidates(node: Node, { parent }: Slot, file: ParsedFile, provided: Set<string>): string[] {
    const prefix = node.type === "Name" ? "" : `${parent?.name}.`;
    const standard = [...this.dialectsWith].flatMap(([path, dialects]) =>
      path && dialects.includes(this.version) ? [path] : [],
    );
    const listed = [...provided, ...standard]
      .filter((path) => path.startsWith(prefix))
      .map((path) => path.slice(prefix.length));
    const assigned = [...(parent?.fields.values() ?? [])].filter((slot) => slot.definitions.length > 0);
    return [
      ...(node.type === "Name" ? localsAround(node, file) : []),
      ...assigned.map((slot) => slot.name),
      ...listed,
    ];
  }
}

/** `global name` says that something else defines it. */
function isDeclaredByName(node: Expression, { scopes }: ParsedFile): boolean {
  const binding = node.type === "Name" ? scopes.bindings.get(node) : undefined;
  return binding?.kind === "global" && binding.declaration !== undefined && binding.declaration.name !== "*";
}

function targetsOf(node: Node): Expression[] {
  if (node.type === "FunctionStatement") return [node.target];
  return node.type === "Assignment" ? node.targets : [];
}

function describe(node: Name | Index | MethodCall, path: string, isCalled: boolean): Problem {
  if (node.type !== "Name") {
    return {
      code: "unknown-field",
      span: node.type === "Index" ? node : node.method,
      message: `unknown field '${path}'`,
    };
  }
  return isCalled
    ? { code: "undefined-function", span: node, message: `call to undefined function '${path}'` }
    : { code: "undefined-variable", span: node, message: `undefined variable '${path}'` };
}
