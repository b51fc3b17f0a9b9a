// Puts what a build knows into the text of a runtime file, as constants that the bundler can fold.
//
//     if (uses.closing && current.state.edition === 5.4) …     becomes     if ((false) && (5.4) === 5.4) …
//     const { edition, host } = current.state;                 becomes     const { host } = current.state;
//
// A name that leaves a pattern gives way to its value too, in the rest of its block.

import type { AnyNode, VariableDeclaration } from "acorn";
import { generate } from "astring";
import type * as runtimeUses from "../../runtime/uses.ts";
import * as js from "../lower/javascript/builders.ts";
import { childrenOf, lastName, parseModule } from "./javascript-tree.ts";

/** What it leaves out stays as the runtime has it, which allows for anything. */
export type Uses = Partial<typeof runtimeUses>;

/** By the last two names of a field, such as `state.edition` for `current.state.edition`. */
export type Constants = Record<string, unknown>;

export interface Knowledge {
  constants: Constants;
  /** The members that a class is to keep, if not all. */
  members?: ReadonlySet<string>;
}

const oneLine = { indent: "", lineEnd: "" };

function literalOf(value: unknown): js.Expression {
  if (typeof value === "string") return js.string(value);
  if (typeof value === "number") return js.number(value);
  if (typeof value === "boolean") return js.boolean(value);
  if (value === undefined) return js.nil();
  if (Array.isArray(value) || value instanceof Uint8Array) return js.array(Array.from(value, literalOf));
  const fields = Object.entries(value as object).map(([name, field]) => [name, literalOf(field)]);
  return js.object(Object.fromEntries(fields));
}

/** The text of the value of each name that has left a pattern. No inner scope of the runtime's reuses such a name. */
type Locals = Map<string, string>;

class Specialiser {
  private readonly code: string;
  private readonly constants: Constants;
  private readonly members: Knowledge["members"];

  constructor(code: string, { constants, members }: Knowledge) {
    this.code = code;
    this.constants = constants;
    this.members = members;
  }

  rewrite(node: AnyNode, locals: Locals): string {
    switch (node.type) {
      case "Identifier":
        return locals.get(node.name) ?? node.name;
      case "MemberExpression":
        return (!node.computed && this.valueOf(node.object, node.property)) || this.rewriteIn(node, locals);
      case "Property": {
        const name = node.shorthand ? lastName(node.value) : undefined;
        return name && locals.has(name) ? `${name}: ${locals.get(name)}` : this.rewriteIn(node, locals);
      }
      case "VariableDeclaration":
        return this.withoutKnown(node, locals) ?? this.rewriteIn(node, locals);
      case "MethodDefinition":
      case "PropertyDefinition": {
        const name = node.computed ? undefined : lastName(node.key);
        return name && this.members?.has(name) === false ? "" : this.rewriteIn(node, locals);
      }
      case "ImportDeclaration":
      case "ExportSpecifier":
        return this.code.slice(node.start, node.end);
      case "BlockStatement":
        return this.rewriteIn(node, new Map(locals));
      default:
        return this.rewriteIn(node, locals);
    }
  }

  private rewriteIn(node: AnyNode, locals: Locals): string {
    const target = node.type === "AssignmentExpression" ? node.left : undefined;
    let text = "";
    let copied = node.start;
    for (const child of childrenOf(node)) {
      text += this.code.slice(copied, child.start);
      text += child === target ? this.rewriteIn(child, locals) : this.rewrite(child, locals);
      copied = child.end;
    }
    return text + this.code.slice(copied, node.end);
  }

  private valueOf(owner: AnyNode, field: AnyNode): string | undefined {
    const key = `${lastName(owner)}.${lastName(field)}`;
    return key in this.constants ? `(${generate(literalOf(this.constants[key]), oneLine)})` : undefined;
  }

  private withoutKnown({ kind, declarations }: VariableDeclaration, locals: Locals): string | undefined {
    const [{ id, init }] = declarations;
    if (kind !== "const" || declarations.length > 1 || id.type !== "ObjectPattern" || !init) return undefined;
    const kept: string[] = [];
    for (const property of id.properties) {
      const known = property.type === "Property" && property.shorthand && this.valueOf(init, property.key);
      if (known) locals.set(lastName(property.key) as string, known);
      else kept.push(this.rewrite(property, locals));
    }
    if (kept.length === id.properties.length) return undefined;
    return kept.length === 0 ? "" : `const { ${kept.join(", ")} } = ${this.rewrite(init, locals)};`;
  }
}

export function specialise(code: string, knowledge: Knowledge): string {
  const program = parseModule(code);
  return code.slice(0, program.start) + new Specialiser(code, knowledge).rewrite(program, new Map());
}
