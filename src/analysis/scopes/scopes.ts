// Resolves every name to its variable and every `goto` to its label, in the order in which Lua reads them.

import type * as Lua from "../../syntax/ast.ts";
import { type Dialect, hiddenLoopLocals } from "../../syntax/dialect.ts";
import { parseChunk, parseUpToError } from "../../syntax/parser.ts";
import { leftOperand, leftSpine } from "../../syntax/spine.ts";
import { wordingOf } from "../../syntax/wording.ts";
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
  return { ...names, targets: resolveLabels(chunk, jumping, dialect) };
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
        this.function(node.value);
        break;
      case "FunctionStatement":
        this.target(node.target, node.end);
        this.function(node.value);
        break;
      case "Assignment":
        for (const target of node.targets) this.target(target, target.end);
        this.list(node.values, 0, node.end);
        break;
      case "CallStatement":
        this.expression(node.call, 0);
        break;
      case "Return":
        this.list(node.values, 0, node.end);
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
    });
  }

  private loop(
    { type, body }: Lua.NumericFor | Lua.GenericFor,
    names: Lua.Name[],
    role: Variable["role"],
  ): void {
    this.block(body, () => {
      this.chain.registers += hiddenLoopLocals(type, this.dialect);
      for (const name of names) this.chain.declare(name, role);
    });
  }

  private function(node: Lua.FunctionExpression): void {
    const chain = this.chain;
    chain.inFunction(node, () => {
      this.block(node.body, () => {
        chain.current.parameters = node.parameters.map((name) => chain.declare(name, "parameter"));
        if (node.isVararg && this.dialect.hasArgTable)
          chain.current.argVariable = chain.declareImplicit("arg", "arg");
      });
    });
  }

  private target(target: Lua.Name | Lua.Index, reached: number): void {
    if (target.type === "Index") {
      this.expression(target, 0);
      return;
    }
    const variable = this.chain.resolve(target);
    variable?.writes.push(target);
    if (variable?.attribute) {
      this.chain.refuse({ text: `attempt to assign to const variable '${target.name}'` }, target, reached);
    }
  }

  /** Values that go to consecutive registers. */
  private list(values: Lua.Expression[], held: number, end: number): void {
    for (let index = 0; index < values.length; index++) {
      this.expression(values[index], held + index);
      if (this.chain.registers + held + index < this.dialect.maxRegisters) continue;
      this.chain.refuse(
        wordingOf(this.dialect).tooManyRegisters,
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
      case "Index":
        this.indexings.push(node);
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

  private table({ fields }: Lua.TableConstructor, held: number): void {
    const batchSize = this.dialect.version === "jit" ? 1 : itemsPerBatch;
    let items = 0;
    for (const { key, value } of fields) {
      const waiting = items % batchSize;
      if (key) this.expression(key, held + waiting);
      else items++;
      this.expression(value, held + waiting);
    }
  }
}
