// Finds the place that an expression such as `M.area` names, and all that the checked files assign to it.

import type { Variable } from "../analysis/scopes/scope-facts.ts";
import type { Call, Expression, MethodCall, Name, Node } from "../syntax/ast.ts";
import { walk } from "../syntax/walk.ts";
import type { ParsedFile } from "./finding.ts";

export interface Definition {
  file: ParsedFile;
  /** Absent when it is not known. */
  value?: Expression;
  /** Whether it is a statement `function name()`. */
  isDeclaration?: boolean;
}

/** A local, the table of globals, or a field of another slot under a literal key. */
export class Slot {
  readonly definitions: Definition[] = [];
  readonly fields = new Map<string, Slot>();
  readonly name: string;
  readonly parent?: Slot;

  constructor(name: string, parent?: Slot) {
    this.name = name;
    this.parent = parent;
  }

  field(name: string): Slot {
    const slot = this.fields.get(name) ?? new Slot(name, this);
    this.fields.set(name, slot);
    return slot;
  }
}

/** How many fields, aliases and modules are followed. It also ends a cycle of modules. */
const maxSteps = 12;

export class Slots {
  readonly globals = new Slot("_G");
  /** The literal names that are given to `require`, also through `pcall`. */
  readonly requiredNames = new Set<string>();
  /** The first part of each name that is required only for its effect, and that means no checked file. */
  readonly unseenModules = new Set<string>();
  /** For each file that calls `module`, the table that takes its globals from that offset on. */
  private readonly moduleTables = new Map<ParsedFile, { table: Slot; start: number }>();
  /** The slots of locals, and of the values that modules return without naming them. */
  private readonly roots = new Map<Variable | ParsedFile, Slot>();
  /** The files that each module name could mean. */
  private readonly modules = new Map<string, ParsedFile[]>();

  constructor(files: ParsedFile[]) {
    for (const file of files) {
      const parts = file.filename.replace(/(?:[\\/]init)?\.lua$/, "").split(/[\\/]/);
      for (let start = 0; start < parts.length; start++) {
        const name = parts.slice(start).join(".");
        const namesakes = this.modules.get(name) ?? [];
        this.modules.set(name, namesakes);
        namesakes.push(file);
      }
    }
    for (const record of [this.recordRequire, this.recordModule, this.record]) {
      for (const file of files) walk(file.chunk, (node) => void record.call(this, node, file));
    }
  }

  /** Sees through `_G`, `require` and locals that only ever stand for another slot. */
  of(node: Expression, file: ParsedFile, steps = 0): Slot | undefined {
    if (steps > maxSteps) return undefined;
    switch (node.type) {
      case "Name":
        return this.ofName(node, file, steps);
      case "Index":
        return node.key.type === "String"
          ? this.of(node.object, file, steps + 1)?.field(node.key.value)
          : undefined;
      case "Parenthesized":
        return this.of(node.expression, file, steps + 1);
      case "Call":
        return this.resultOf(this.requiredBy(node, file, steps), steps);
      default:
        return undefined;
    }
  }

  calleeOf(call: Call | MethodCall, file: ParsedFile): Slot | undefined {
    if (call.type === "Call") return this.of(call.callee, file);
    const object = call.object.type === "Parenthesized" ? call.object.expression : call.object;
    const slot = this.of(object, file);
    const value =
      object.type === "Name" && slot?.definitions.length === 1 ? slot.definitions[0].value : object;
    return (value?.type === "String" ? this.globals.field("string") : slot)?.field(call.method.value);
  }

  /** The checked file that the call loads, if it is a `require` that can mean only one. */
  requiredBy({ callee, arguments: [name] }: Call, file: ParsedFile, steps = 0): ParsedFile | undefined {
    if (name?.type !== "String" || this.of(callee, file, steps + 1) !== this.globals.field("require"))
      return undefined;
    const candidates = this.modules.get(name.value.replaceAll("/", "."));
    return candidates?.length === 1 ? candidates[0] : undefined;
  }

  /** What a module returns. */
  resultOf(module: ParsedFile | undefined, steps = 0): Slot | undefined {
    const last = module?.chunk.body.statements.at(-1);
    if (!module) return undefined;
    if (last?.type !== "Return" || last.values.length === 0) return this.moduleTables.get(module)?.table;
    const [value] = last.values;
    return this.of(value, module, steps + 1) ?? this.root(module, { file: module, value });
  }

  /** The path of a global or of its field, as the standard library lists them. */
  pathOf({ name, parent }: Slot): string | undefined {
    if (parent === this.globals) return name;
    return parent?.parent === this.globals ? `${parent.name}.${name}` : undefined;
  }

  /** Whether it calls the global of that name. */
  isCallOf(name: string, call: Call | MethodCall, file: ParsedFile): boolean {
    return this.calleeOf(call, file) === this.globals.field(name);
  }

  private ofName(name: Name, file: ParsedFile, steps: number): Slot | undefined {
    const binding = file.scopes.bindings.get(name);
    if (binding?.kind === "variable") return this.ofVariable(binding.variable, file, steps);
    const environment = binding && this.ofVariable(binding.environment, file, steps);
    const own = environment === this.globals ? this.moduleTableAt(name, file) : undefined;
    if (own && name.name === "_M") return own;
    if (own?.fields.get(name.name)?.definitions.length) return own.field(name.name);
    return name.name === "_G" && environment === this.globals ? environment : environment?.field(name.name);
  }

  private moduleTableAt(name: Name, file: ParsedFile): Slot | undefined {
    const { table, start = 0 } = this.moduleTables.get(file) ?? {};
    return name.start >= start ? table : undefined;
  }

  private ofTarget(target: Expression, file: ParsedFile): Slot | undefined {
    const slot = this.of(target, file);
    const isGlobal = target.type === "Name" && file.scopes.bindings.get(target)?.kind === "global";
    return (isGlobal && this.moduleTableAt(target, file)?.field(target.name)) || slot;
  }

  private ofVariable(variable: Variable, file: ParsedFile, steps: number): Slot {
    if (variable.role === "environment") return this.globals;
    const { initializer, role, writes } = variable;
    const original = initializer && writes.length === 0 && this.of(initializer, file, steps + 1);
    if (original) return original;
    // A bare `local f` is a forward declaration, which gives it no value yet.
    return this.root(variable, initializer || role !== "local" ? { file, value: initializer } : undefined);
  }

  private root(owner: Variable | ParsedFile, definition?: Definition): Slot {
    const known = this.roots.get(owner);
    if (known) return known;
    const slot = new Slot("");
    this.roots.set(owner, slot);
    if (definition) this.define(slot, definition);
    return slot;
  }

  private recordRequire(node: Node, file: ParsedFile): void {
    const call = node.type === "CallStatement" ? node.call : node;
    if (call.type !== "Call") return;
    const [callee, name] = this.isCallOf("pcall", call, file)
      ? call.arguments
      : [call.callee, call.arguments[0]];
    if (name?.type !== "String" || this.of(callee, file) !== this.globals.field("require")) return;
    this.requiredNames.add(name.value);
    if (call !== node && !this.modules.has(name.value)) this.unseenModules.add(name.value.split(".")[0]);
  }

  /** `module "a.b"` makes the global `a.b`. With `...` the name is whatever the file is required as. */
  private recordModule(node: Node, file: ParsedFile): void {
    if (node.type !== "Call" || !this.isCallOf("module", node, file)) return;
    const [argument] = node.arguments;
    const ownNames = [...this.modules].flatMap(([name, files]) => (files.includes(file) ? [name] : []));
    const required = ownNames.filter((name) => this.requiredNames.has(name));
    const computed = required.length > 0 ? required : ownNames.slice(-1);
    const names = argument?.type === "String" ? [argument.value] : computed;
    const [table] = names.map((name) =>
      name.split(".").reduce((outer, part) => {
        const slot = outer.field(part);
        if (slot.definitions.length === 0) this.define(slot, { file });
        return slot;
      }, this.globals),
    );
    for (const field of ["_NAME", "_PACKAGE"]) this.define(table.field(field), { file });
    this.moduleTables.set(file, { table, start: node.end });
  }

  private record(node: Node, file: ParsedFile): void {
    if (node.type === "FunctionStatement") {
      this.define(this.ofTarget(node.target, file), { file, value: node.value, isDeclaration: true });
    } else if (node.type === "Assignment") {
      for (const [index, target] of node.targets.entries()) {
        this.define(this.ofTarget(target, file), { file, value: node.values[index] });
      }
    } else if (node.type === "Call" && this.isCallOf("rawset", node, file)) {
      const [table, key, value] = node.arguments;
      if (key?.type === "String") this.define(this.of(table, file)?.field(key.value), { file, value });
    }
  }

  private define(slot: Slot | undefined, definition: Definition): void {
    if (!slot) return;
    slot.definitions.push(definition);
    if (definition.value?.type !== "Table") return;
    for (const { key, value } of definition.value.fields) {
      if (key?.type === "String") this.define(slot.field(key.value), { file: definition.file, value });
    }
  }
}
