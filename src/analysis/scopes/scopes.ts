// Resolves every name to its variable and every `goto` to its label, in the order in which Lua reads them.

import * as uses from "../../../runtime/uses.ts";
import type * as Lua from "../../syntax/ast.ts";
import { type Dialect, hiddenLoopLocals } from "../../syntax/dialect.ts";
import { parseChunk, parseUpToError } from "../../syntax/parser.ts";
import { leftOperand, leftSpine } from "../../syntax/spine.ts";
import { wordingOf } from "../../syntax/wording.ts";
import { findFieldCalls } from "./field-calls.ts";
import { resolveLabels } from "./labels.ts";
import { ScopeChain } from "./scope-chain.ts";
import { isFoldable } from "./scope-constants.ts";
import type { Scopes, Variable } from "./scope-facts.ts";

/** Lua stores the items of a table constructor in batches of this size. */
const itemsPerBatch = 50;

/** Throws a `LuaSyntaxError` for what Lua refuses beyond the grammar: bad jumps, writes to constants, limits. */
export function analyseScopes(chunk: Lua.Chunk, dialect: Dialect): Scopes {
  const resolver = new NameResolver(chunk, dialect);
  const names = resolver.resolve(chunk);
  const jumping = [...names.functions.keys()].filter((node) => resolver.jumping.has(node));
  const fieldCalls = uses.lua55 && dialect.edition >= 5.5 ? findFieldCalls(names) : undefined;
  return { ...names, fieldCalls, targets: resolveLabels(chunk, jumping, dialect) };
}

/** Parses with Lua's order of errors. Lua takes one pass, so a bad use of a name wins over a later syntax error. */
export function parseSource(bytes: string, dialect: Dialect): Lua.Chunk {
  try {
    return parseChunk(bytes, dialect);
  } catch (error) {
    const prefix = parseUpToError(bytes, dialect);
    if (prefix) new NameResolver(prefix, dialect).resolve(prefix);
    throw error;
  }
}

export function analyseSource(bytes: string, dialect: Dialect): { chunk: Lua.Chunk; scopes: Scopes } {
  const chunk = parseSource(bytes, dialect);
  return { chunk, scopes: analyseScopes(chunk, dialect) };
}

function globalName({ start, end, line, name, attribute }: Lua.LocalName): Lua.GlobalName {
  return { type: "GlobalName", start, end, line, name, attribute: attribute && "const" };
}

/**
 * Expressions carry `held`, the count of registers that the expressions around them certainly hold.
 * It is a lower bound, so nothing that Lua accepts is refused.
 */
class NameResolver {
  /** The functions that have a label or a jump of their own. */
  readonly jumping = new Set<Lua.Node>();
  private readonly dialect: Dialect;
  private readonly chain: ScopeChain;
  private readonly declarations = new Map<Lua.Block, Variable[]>();
  private readonly statements: Lua.Statement[] = [];
  private readonly calls: Lua.Call[] = [];
  private readonly binaries: Lua.Binary[] = [];
  private readonly indexings: Lua.Index[] = [];
  /** The mentions of a vararg table that only read a field or its length. */
  private readonly onlyRead = new Map<Lua.Expression, "field" | "length">();

  constructor(chunk: Lua.Chunk, dialect: Dialect) {
    this.dialect = dialect;
    this.chain = new ScopeChain(chunk, dialect);
  }

  resolve(chunk: Lua.Chunk): Omit<Scopes, "targets"> {
    this.block(chunk.body);
    const { current, environment, functions, variableCount, bindings } = this.chain;
    const { declarations, statements, calls, binaries, indexings } = this;
    return {
      chunk: current,
      environment,
      functions,
      variableCount,
      bindings,
      declarations,
      statements,
      calls,
      binaries,
      indexings,
    };
  }

  /** `open` and `close` run inside the block's scope, around its statements. */
  private block(block: Lua.Block, open?: () => void, close?: () => void): void {
    const declared = this.chain.inBlock(() => {
      open?.();
      for (const statement of block.statements) this.statement(statement);
      close?.();
    });
    this.declarations.set(block, declared);
  }

  private statement(node: Lua.Statement): void {
    this.statements.push(node);
    switch (node.type) {
      case "Local":
        this.local(node);
        break;
      case "LocalFunction":
        this.chain.declare(node.name, "function").initializer = node.value;
        this.chain.checkLocalCount(node.name, node.name.end);
        this.function(node.value);
        break;
      case "Global":
        for (const name of node.names) this.chain.declareGlobal(name);
        break;
      case "FunctionStatement":
        if (node.declares) this.chain.declareGlobal(globalName(node.target as Lua.Name));
        this.target(node.target, this.dialect.edition < 5.5 ? node.end : node.target.end);
        this.function(node.value);
        break;
      case "Assignment":
        if (node.declares) {
          this.definitions(node);
          break;
        }
        for (const target of node.targets) this.target(target, target.end);
        this.list(node.values, 0, node.end);
        break;
      case "CallStatement":
        this.expression(node.call, 0);
        break;
      case "Return":
        this.list(node.values, 0, node.end);
        if (this.dialect.edition >= 5.5 && node.values.length >= this.dialect.maxRegisters)
          this.chain.refuse(wordingOf(this.dialect).limit("returns", 255, this.chain.functionLine), node);
        break;
      case "Do":
        this.block(node.body);
        break;
      case "While":
        this.expression(node.condition, 0);
        this.block(node.body);
        break;
      case "Repeat":
        this.block(node.body, undefined, () => this.expression(node.condition, 0));
        break;
      case "If":
        for (const clause of node.clauses) {
          this.expression(clause.condition, 0);
          this.block(clause.body);
        }
        if (node.otherwise) this.block(node.otherwise);
        break;
      case "NumericFor":
        for (const bound of [node.from, node.to, node.step]) if (bound) this.expression(bound, 0);
        this.loop(node, [node.name], "counter");
        break;
      case "GenericFor":
        this.list(node.values, 0, node.body.start);
        this.loop(node, node.names, "iterated");
        break;
      case "Break":
      case "Goto":
      case "Label":
        this.jumping.add(this.chain.current.node);
        break;
    }
  }

  private local({ names, values, end }: Lua.Local): void {
    this.list(values, 0, end);
    names.forEach((name, index) => {
      const isLast = index === names.length - 1 && index === values.length - 1;
      const folded = isLast && name.attribute === "const" && isFoldable(values[index], this.chain.bindings);
      const variable = this.chain.declare(name, "local", folded);
      variable.attribute = name.attribute;
      variable.initializer = values[index];
      this.chain.checkLocalCount(name, end);
    });
  }

  /** `global a, b = …`. The values do not see the declarations, and no local hides a target. */
  private definitions({ targets, values, end }: Lua.Assignment): void {
    const names = targets as Lua.LocalName[];
    const declarations = names.map(globalName);
    for (const [index, name] of names.entries()) this.chain.bindGlobal(name, declarations[index]);
    this.list(values, 0, end);
    for (const declaration of declarations) this.chain.declareGlobal(declaration);
  }

  private loop(
    { type, body }: Lua.NumericFor | Lua.GenericFor,
    names: Lua.Name[],
    role: Variable["role"],
  ): void {
    this.block(body, () => {
      this.chain.registers += hiddenLoopLocals(type, this.dialect);
      const [control] = names.map((name) => this.chain.declare(name, role));
      if (this.dialect.hasReadOnlyControl) control.attribute = "const";
      this.chain.checkLocalCount(names[0], body.start);
    });
  }

  private function(node: Lua.FunctionExpression): void {
    const chain = this.chain;
    chain.inFunction(node, () => {
      this.block(node.body, () => {
        chain.current.parameters = node.parameters.map((name) => chain.declare(name, "parameter"));
        if (node.isVararg) this.varargTable(node);
        chain.checkLocalCount(node, (node.varargName ?? node.parameters.at(-1))?.end ?? node.body.start);
      });
      const { argVariable } = chain.current;
      if (node.varargName && argVariable) this.classifyVarargTable(argVariable);
    });
  }

  private classifyVarargTable({ name, captured, reads, owner }: Variable): void {
    const parts = reads.map((read) => this.onlyRead.get(read));
    // Globals are fields of a table that is called `_ENV`, without naming it.
    owner.needsVarargTable = name === "_ENV" || captured || parts.includes(undefined);
    owner.hasNamelessVarargs = !owner.needsVarargTable && !parts.includes("length");
  }

  private varargTable({ varargName }: Lua.FunctionExpression): void {
    const { chain, dialect } = this;
    if (varargName) {
      chain.current.argVariable = chain.declare(varargName, "arg");
      chain.current.argVariable.attribute = "const";
    } else if (dialect.hasArgTable) chain.current.argVariable = chain.declareImplicit("arg", "arg");
    else if (dialect.hasNamedVarargs) chain.registers++;
  }

  private target(target: Lua.Name | Lua.Index, reached: number): void {
    if (target.type === "Index") {
      this.expression(target, 0);
      this.onlyRead.delete(target.object);
      return;
    }
    const variable = this.chain.resolve(target);
    variable?.writes.push(target);
    const binding = this.chain.bindings.get(target);
    if (!(binding?.kind === "global" ? binding.declaration : variable)?.attribute) return;
    const isControl = variable?.role === "counter" || variable?.role === "iterated";
    const { name } = target;
    const hint = isControl ? `start the loop's body with \`local ${name} = ${name}\`` : undefined;
    this.chain.refuse({ text: `attempt to assign to const variable '${name}'`, hint }, target, reached);
  }

  /** Values that go to consecutive registers. */
  private list(values: Lua.Expression[], held: number, end: number): void {
    for (let index = 0; index < values.length; index++) {
      this.expression(values[index], held + index);
      if (this.chain.registers + held + index < this.dialect.maxRegisters) continue;
      this.chain.refuse(
        wordingOf(this.dialect).tooManyRegisters(this.chain.functionLine),
        values[index],
        values[index + 1]?.start ?? end,
      );
    }
  }

  /** Goes down the left side in a loop: only there can a tree be deeper than the parser's limit. */
  private expression(root: Lua.Expression, held: number): void {
    if (leftOperand(root) === undefined) this.afterLeftOperand(root, held);
    else for (const node of leftSpine(root)) this.afterLeftOperand(node, held);
  }

  private afterLeftOperand(node: Lua.Expression, held: number): void {
    // LuaJIT keeps a frame link between a function and its arguments.
    const callSlots = this.dialect.version === "jit" ? 2 : 1;
    switch (node.type) {
      case "Name":
        this.chain.resolve(node)?.reads.push(node);
        break;
      case "Vararg":
        this.chain.current.usesVararg = true;
        break;
      case "Function":
        this.function(node);
        break;
      case "Table":
        this.table(node, held + 1);
        break;
      case "Binary":
        this.binaries.push(node);
        this.expression(node.right, node.operator === ".." ? held + 1 : held);
        break;
      case "Unary":
        if (node.operator === "#") this.noteRead(node.operand, "length");
        break;
      case "Index":
        this.indexings.push(node);
        this.noteRead(node.object, "field");
        this.expression(node.key, held);
        break;
      case "Call":
        this.calls.push(node);
        this.list(node.arguments, held + callSlots, node.end);
        break;
      case "MethodCall":
        this.list(node.arguments, held + callSlots + 1, node.end);
        break;
    }
  }

  private noteRead(table: Lua.Expression, part: "field" | "length"): void {
    if (table.type === "Name" && table.name === this.chain.current.argVariable?.name)
      this.onlyRead.set(table, part);
  }

  private table({ fields }: Lua.TableConstructor, held: number): void {
    // 5.5 makes its batches smaller as it runs out of registers.
    const batchSize = this.dialect.version === "jit" || this.dialect.edition >= 5.5 ? 1 : itemsPerBatch;
    let items = 0;
    for (const { key, value } of fields) {
      const waiting = items % batchSize;
      if (key) this.expression(key, held + waiting);
      else items++;
      this.expression(value, held + waiting);
    }
  }
}
