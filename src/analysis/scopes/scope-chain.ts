// The variables that are visible at one point of a chunk, and the upvalues through which functions reach them.

import type { Chunk, FunctionExpression, Name, Span } from "../../syntax/ast.ts";
import type { Dialect } from "../../syntax/dialect.ts";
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
  /** The visible variables of each name, innermost last. */
  private readonly visible = new Map<string, Variable[]>();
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
    this.declared = declared;
    action();
    for (const { name } of declared) this.visible.get(name)?.pop();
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
    const namesakes = this.visible.get(name);
    if (namesakes) namesakes.push(variable);
    else this.visible.set(name, [variable]);
    this.declared.push(variable);
    this.current.variables.push(variable);
    if (!folded) this.registers++;
    return variable;
  }

  /** Binds a use of a name, and gives its variable unless it is a global. */
  resolve(name: Name): Variable | undefined {
    const variable = this.visible.get(name.name)?.at(-1);
    if (variable) {
      this.bindings.set(name, { kind: "variable", variable });
      this.capture(variable, name);
      return variable;
    }
    const environment = this.dialect.hasEnvironmentVariable && this.visible.get("_ENV")?.at(-1);
    this.bindings.set(name, { kind: "global", environment: environment || this.environment });
    if (environment) this.capture(environment, name);
    return undefined;
  }

  refuse(complaint: Complaint, cause: Span, reached = cause.end): never {
    throw errorOnReaching(this.source, this.dialect, complaint, reached, cause.start);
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
