// The variables that are visible at one point of a chunk, and the upvalues through which functions reach them.

import type { Chunk, FunctionExpression, GlobalName, Name, Span } from "../../syntax/ast.ts";
import { type Dialect, maxLocals } from "../../syntax/dialect.ts";
import { errorOnReaching } from "../../syntax/lexer.ts";
import { type Complaint, wordingOf } from "../../syntax/wording.ts";
import { NameMap } from "./name-map.ts";
import type { Binding, FunctionScope, Variable } from "./scope-facts.ts";

export class ScopeChain {
  readonly bindings: NameMap<Binding>;
  readonly functions = new Map<FunctionExpression | Chunk, FunctionScope>();
  readonly environment: Variable;
  current: FunctionScope;
  /** The registers that the current function's live locals take. */
  registers = 0;
  variableCount = 0;
  /** The visible declarations of each name, innermost last. */
  private readonly visible = new Map<string, (Variable | GlobalName)[]>();
  /** The visible `global` declarations. Where there is one, a name is no longer a global by default. */
  private readonly globals: GlobalName[] = [];
  private declared: Variable[] = [];
  private readonly source: string;
  private readonly dialect: Dialect;

  constructor(chunk: Chunk, dialect: Dialect) {
    this.source = chunk.source;
    this.bindings = new NameMap(chunk.source);
    this.dialect = dialect;
    this.current = this.functionScope(chunk, undefined);
    this.environment = this.variable("_ENV", "environment");
    if (!dialect.hasEnvironmentVariable) return;
    this.visible.set("_ENV", [this.environment]);
    this.current.upvalues.push(this.environment);
  }

  /** Runs `action` in a new block, and gives what it declared. */
  inBlock(action: () => void): Variable[] {
    const { declared: outer, registers } = this;
    const declared: Variable[] = [];
    const globalCount = this.globals.length;
    this.declared = declared;
    action();
    for (const { name } of declared) this.visible.get(name)?.pop();
    for (const { name } of this.globals.splice(globalCount)) this.visible.get(name)?.pop();
    this.declared = outer;
    this.registers = registers;
    return declared;
  }

  inFunction(node: FunctionExpression, action: () => void): void {
    const { current: parent, registers } = this;
    this.current = this.functionScope(node, parent);
    this.registers = 0;
    action();
    this.current = parent;
    this.registers = registers;
  }

  declare(declaration: Name, role: Variable["role"], folded = false): Variable {
    const variable = this.declareImplicit(declaration.name, role, folded);
    variable.declaration = declaration;
    this.bindings.set(declaration, { kind: "variable", variable });
    return variable;
  }

  declareImplicit(name: string, role: Variable["role"], folded = false): Variable {
    const variable = this.variable(name, role);
    variable.folded = folded;
    this.show(variable);
    this.declared.push(variable);
    this.current.variables.push(variable);
    if (!folded) this.registers++;
    return variable;
  }

  declareGlobal(declaration: GlobalName): void {
    this.show(declaration);
    this.globals.push(declaration);
  }

  /** Where the parser could not: `reached` is how far Lua has read when the latest locals come into scope. */
  checkLocalCount(cause: Span, reached: number): void {
    if (!this.dialect.limitsLocalRegisters || this.registers <= maxLocals) return;
    this.refuse(
      wordingOf(this.dialect).limit("local variables", maxLocals, this.functionLine),
      cause,
      reached,
    );
  }

  /** Messages place the main chunk on line 0. */
  get functionLine(): number {
    return this.current.parent ? this.current.node.line : 0;
  }

  /** Binds a use of a name, and gives its variable unless it is a global. */
  resolve(name: Name): Variable | undefined {
    const found = this.visible.get(name.name)?.at(-1);
    if (found && "owner" in found) {
      this.bindings.set(name, { kind: "variable", variable: found });
      this.capture(found, name);
      return found;
    }
    const declaration = found ?? (this.visible.get("*")?.at(-1) as GlobalName | undefined);
    if (!declaration && this.globals.length > 0) {
      const hint = `declare it with \`global ${name.name}\`, or every name with \`global *\``;
      this.refuse({ text: `variable '${name.name}' not declared`, hint }, name);
    }
    this.bindGlobal(name, declaration);
    return undefined;
  }

  bindGlobal(name: Name, declaration: GlobalName | undefined): void {
    const environment = this.dialect.hasEnvironmentVariable && this.visible.get("_ENV")?.at(-1);
    if (environment && !("owner" in environment))
      this.refuse({ text: `_ENV is global when accessing variable '${name.name}'` }, name);
    this.bindings.set(name, { kind: "global", environment: environment || this.environment, declaration });
    if (environment) this.capture(environment, name);
  }

  refuse(complaint: Complaint, cause: Span, reached = cause.end): never {
    throw errorOnReaching(this.source, this.dialect, complaint, reached, cause.start);
  }

  private show(declaration: Variable | GlobalName): void {
    const namesakes = this.visible.get(declaration.name);
    if (namesakes) namesakes.push(declaration);
    else this.visible.set(declaration.name, [declaration]);
  }

  private capture(variable: Variable, use: Name): void {
    if (variable.owner === this.current) return;
    variable.captured = true;
    if (!variable.folded) this.addUpvalue(this.current, variable, use);
  }

  /** Every function between the use and the declaration passes the variable on. */
  private addUpvalue(scope: FunctionScope, variable: Variable, use: Name): void {
    if (scope === variable.owner || scope.upvalues.includes(variable)) return;
    if (scope.parent) this.addUpvalue(scope.parent, variable, use);
    const { maxUpvalues } = this.dialect;
    if (scope.upvalues.push(variable) <= maxUpvalues) return;
    this.refuse(wordingOf(this.dialect).limit("upvalues", maxUpvalues, scope.node.line), use);
  }

  private functionScope(node: FunctionExpression | Chunk, parent: FunctionScope | undefined): FunctionScope {
    const scope = {
      node,
      parent,
      children: [],
      parameters: [],
      variables: [],
      upvalues: [],
      usesVararg: false,
    };
    parent?.children.push(scope);
    this.functions.set(node, scope);
    return scope;
  }

  private variable(name: string, role: Variable["role"]): Variable {
    return {
      name,
      index: this.variableCount++,
      declaration: undefined,
      role,
      attribute: undefined,
      owner: this.current,
      initializer: undefined,
      folded: false,
      captured: false,
      reads: [],
      writes: [],
    };
  }
}
