// What scope analysis records. Later passes read these facts and never look a name up again.

import { lastIndexWhere } from "../../../runtime/calls/binary-search.ts";
import type {
  Binary,
  Block,
  Call,
  Chunk,
  Expression,
  FunctionExpression,
  GlobalName,
  Goto,
  Index,
  Label,
  MethodCall,
  Name,
  Statement,
} from "../../syntax/ast.ts";
import type { NameMap } from "./name-map.ts";

export interface Variable {
  name: string;
  /** Counts the chunk's variables from 0, so that a pass can keep what it learns of them in an array. */
  index: number;
  /** Absent for the chunk's `_ENV` and for the implicit `arg` of a 5.1 vararg function. */
  declaration: Name | undefined;
  role: "local" | "function" | "parameter" | "counter" | "iterated" | "environment" | "arg";
  attribute: "const" | "close" | undefined;
  /** The function that declares it. The chunk's `_ENV` belongs to the chunk. */
  owner: FunctionScope;
  /** The expression at the same place in its `local` statement, or the function of a `local function`. */
  initializer: Expression | undefined;
  /** Whether it is a `<const>` that Lua folds away, so that it is never a register or among `upvalues`. */
  folded: boolean;
  /** Whether an inner function mentions it. */
  captured: boolean;
  reads: Name[];
  /** Assignments after the declaration. */
  writes: Name[];
}

export interface FunctionScope {
  node: FunctionExpression | Chunk;
  parent?: FunctionScope;
  children: FunctionScope[];
  parameters: Variable[];
  /** Every variable that it declares, parameters included, in source order. */
  variables: Variable[];
  /** In the order in which Lua numbers them. `_ENV` is among them from 5.2 on. */
  upvalues: Variable[];
  /** Whether `...` appears in its own body. */
  usesVararg: boolean;
  /** The table of its extra arguments: the implicit `arg` of 5.1, or the name in 5.5's `(...name)`. */
  argVariable?: Variable;
  /** Whether a named table is used in any other way than by `name[key]` and `#name` in the function itself. */
  needsVarargTable?: boolean;
  /** Whether it is only used by `name[key]`. Real Lua then has no table, and its messages name no field of it. */
  hasNamelessVarargs?: boolean;
}

/**
 * A global is a field of `environment`. Before 5.2 that is always the chunk's, which no name can reach.
 * `declaration` is the `global` that covers it, by its name or by `*`.
 */
export type Binding =
  | { kind: "variable"; variable: Variable }
  | { kind: "global"; environment: Variable; declaration?: GlobalName };

export interface Scopes {
  chunk: FunctionScope;
  /** The chunk's own `_ENV`. */
  environment: Variable;
  functions: Map<FunctionExpression | Chunk, FunctionScope>;
  variableCount: number;
  /** Every `Name` in the tree, declarations too. */
  bindings: NameMap<Binding>;
  /** What each block declares directly, with the parameters or loop variables that it is the body of. */
  declarations: Map<Block, Variable[]>;
  targets: Map<Goto, Label>;
  /** In 5.5: see field-calls.ts. */
  fieldCalls?: Set<MethodCall>;
  /** Every statement in source order, and every expression of three types. They save most passes a walk. */
  statements: Statement[];
  calls: Call[];
  binaries: Binary[];
  indexings: Index[];
}

/** The variable that an expression names. A global has none. */
export function variableOf(scopes: Scopes, node: Expression): Variable | undefined {
  const binding = node.type === "Name" ? scopes.bindings.get(node) : undefined;
  return binding?.kind === "variable" ? binding.variable : undefined;
}

/** Each target of these statements that has a value of its own, with that value. */
export function assignmentsIn(statements: Statement[]): [target: Expression, value: Expression][] {
  const assignments: [Expression, Expression][] = [];
  for (const node of statements) {
    if (node.type !== "Local" && node.type !== "Assignment") continue;
    const targets = node.type === "Local" ? node.names : node.targets;
    for (let index = 0; index < targets.length && index < node.values.length; index++)
      assignments.push([targets[index], node.values[index]]);
  }
  return assignments;
}

/** The innermost function whose body holds an offset. */
export function functionAt({ chunk }: Scopes, offset: number): FunctionScope {
  for (let scope = chunk; ; ) {
    const child = scope.children[lastIndexWhere(scope.children, ({ node }) => node.start <= offset)];
    if (child === undefined || offset >= child.node.end) return scope;
    scope = child;
  }
}
