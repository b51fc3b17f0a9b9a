// One run of a plain chunk, straight from its tree.
//
// Errors, metamethods and the debug library all need sites, which only compiled code has. So at the first operation
// that could reach one of them, the run takes back its stores and gives up, and the chunk is compiled after all.

import { nativeSite } from "../../runtime/calls/sites.ts";
import { detached } from "../../runtime/engine/substrings.ts";
import { current } from "../../runtime/state.ts";
import { construct, item } from "../../runtime/tables/constructors.ts";
import { rawGet, rawSet } from "../../runtime/tables/raw-access.ts";
import { Table } from "../../runtime/tables/table.ts";
import { integer } from "../../runtime/values/numbers.ts";
import { type LuaValue, none, truthy } from "../../runtime/values/values.ts";
import type { Binding, Scopes } from "../analysis/scopes/scope-facts.ts";
import type * as Lua from "../syntax/ast.ts";
import { giveUp, unlessGivenUp } from "./giving-up.ts";
import { binary, checkKey, read, unary, writable } from "./operations.ts";

/** The parser limits every kind of nesting but a chain such as `a + b + c`. */
const deepestExpression = 400;

/** A constructor of literals, whose fields are not in the tree. */
export interface LiteralTable extends Lua.TableConstructor {
  make(): Table;
}

export class Evaluation {
  private readonly scopes: Scopes;
  private readonly source: string;
  private readonly varargs: readonly LuaValue[];
  /** By the index of each variable. */
  private readonly variables: LuaValue[];
  private readonly overwritten: [table: Table, key: LuaValue, value: LuaValue][] = [];

  constructor(source: string, scopes: Scopes, environment: LuaValue, varargs: readonly LuaValue[]) {
    this.source = source;
    this.scopes = scopes;
    this.varargs = varargs;
    this.variables = new Array(scopes.variableCount).fill(undefined);
    this.variables[scopes.environment.index] = environment;
  }

  /** Gives the results, or nothing if it has given up. */
  run(body: Lua.Block): readonly LuaValue[] | undefined {
    const results = unlessGivenUp(() => this.block(body) ?? none);
    if (results === undefined)
      for (const [table, key, value] of this.overwritten.reverse()) rawSet(table, key, value);
    return results;
  }

  /** Gives the results of a `return`. */
  private block({ statements }: Lua.Block): readonly LuaValue[] | undefined {
    for (const node of statements) {
      const results = this.statement(node);
      if (results !== undefined) return results;
    }
    return undefined;
  }

  private statement(node: Lua.Statement): readonly LuaValue[] | undefined {
    switch (node.type) {
      case "Return":
        return this.list(node.values);
      case "Do":
        return this.block(node.body);
      case "If": {
        const body =
          node.clauses.find(({ condition }) => truthy(this.value(condition)))?.body ?? node.otherwise;
        return body && this.block(body);
      }
      case "Local": {
        const values = this.list(node.values);
        for (const [index, name] of node.names.entries()) this.assign(name, values[index]);
        return undefined;
      }
      case "Assignment":
        this.assign(node.targets[0], this.value(node.values[0]));
        return undefined;
      default:
        return giveUp();
    }
  }

  private bindingOf(name: Lua.Name): Binding {
    return this.scopes.bindings.get(name) as Binding;
  }

  private assign(target: Lua.Name | Lua.Index, value: LuaValue): void {
    if (target.type === "Index") {
      this.store(this.value(target.object), this.value(target.key), value);
      return;
    }
    const binding = this.bindingOf(target);
    if (binding.kind === "global") this.store(this.variables[binding.environment.index], target.name, value);
    // The chunk's own `_ENV` outlasts the run.
    else if (binding.variable === this.scopes.environment) giveUp();
    else this.variables[binding.variable.index] = value;
  }

  private store(object: LuaValue, key: LuaValue, value: LuaValue): void {
    const table = writable(object);
    this.overwritten.push([table, checkKey(key), rawGet(table, key)]);
    rawSet(table, key, value);
  }

  private list(nodes: Lua.Expression[]): LuaValue[] {
    const values = nodes.map((node) => this.value(node));
    return nodes.at(-1)?.type === "Vararg" ? values.slice(0, -1).concat(this.varargs) : values;
  }

  private value(node: Lua.Expression, depth = 0): LuaValue {
    if (depth > deepestExpression) giveUp();
    switch (node.type) {
      case "Nil":
        return undefined;
      case "String":
        return detached(node.value, this.source);
      case "Boolean":
        return node.value;
      case "Integer":
        return integer(node.value);
      case "Float":
        return current.state.float(node.value);
      case "Table":
        return "make" in node ? (node as LiteralTable).make() : this.table(node.fields, depth + 1);
      case "Vararg":
        return this.varargs[0];
      case "Parenthesized":
        return this.value(node.expression, depth + 1);
      case "Name": {
        const binding = this.bindingOf(node);
        if (binding.kind === "variable") return this.variables[binding.variable.index];
        return read(this.variables[binding.environment.index], node.name);
      }
      case "Index":
        return read(this.value(node.object, depth + 1), this.value(node.key, depth + 1));
      case "Unary":
        return unary(node.operator, this.value(node.operand, depth + 1));
      case "Binary": {
        const { operator, right } = node;
        const left = this.value(node.left, depth + 1);
        if (operator !== "and" && operator !== "or")
          return binary(operator, left, this.value(right, depth + 1));
        return truthy(left) === (operator === "or") ? left : this.value(right, depth + 1);
      }
      default:
        return giveUp();
    }
  }

  private table(fields: Lua.Field[], depth: number): Table {
    if (fields.every(({ key }) => key?.type === "String")) {
      const record = new Table();
      for (const { key, value } of fields)
        rawSet(record, (key as Lua.StringLiteral).value, this.value(value, depth));
      return record;
    }
    const last = fields[fields.length - 1];
    const spreads = last.key === undefined && last.value.type === "Vararg";
    const pairs: (LuaValue | typeof item)[] = [];
    for (const { key, value } of spreads ? fields.slice(0, -1) : fields)
      pairs.push(key ? checkKey(this.value(key, depth)) : item, this.value(value, depth));
    return construct(nativeSite, pairs, spreads ? this.varargs : none);
  }
}
