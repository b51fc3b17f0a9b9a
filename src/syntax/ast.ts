// The Lua syntax tree. Strings hold one byte per code unit.

/** Where a node or a token lies in the source. */
export interface Span {
  /** Byte offset of the first character. */
  start: number;
  /** Byte offset just past the last character. */
  end: number;
  /** Line of the first character, from 1. */
  line: number;
}

export interface Comment extends Span {
  /** The text without its dashes and long brackets. */
  text: string;
  long: boolean;
}

export interface Chunk extends Span {
  type: "Chunk";
  body: Block;
  comments: Comment[];
  /** The bytes that the spans point into. */
  source: string;
  /** Line of the last token. */
  endLine: number;
}

export interface Block extends Span {
  type: "Block";
  statements: Statement[];
  /** Line of the token that closes the block. */
  endLine: number;
  /** Byte offset of that token. */
  closerStart: number;
}

/** A variable, where it is declared or used. */
export interface Name extends Span {
  type: "Name";
  name: string;
}

export interface LocalName extends Name {
  attribute?: "const" | "close";
}

export interface Local extends Span {
  type: "Local";
  names: LocalName[];
  values: Expression[];
}

/** A name that `global` declares without using it. `*` stands for every name that has no declaration. */
export interface GlobalName extends Span {
  type: "GlobalName";
  name: string;
  attribute?: "const";
}

/** `global a, b` or `global *`. With values it is an assignment that `declares`. */
export interface Global extends Span {
  type: "Global";
  names: GlobalName[];
}

export interface LocalFunction extends Span {
  type: "LocalFunction";
  name: Name;
  value: FunctionExpression;
}

/** `function a.b:c() end`. The target is what gets assigned: a name, or an index with literal keys. */
export interface FunctionStatement extends Span {
  type: "FunctionStatement";
  target: Name | Index;
  value: FunctionExpression;
  /** After `global`: the target is a name that becomes a global, and that must not have a value yet. */
  declares?: true;
}

export interface Assignment extends Span {
  type: "Assignment";
  targets: (LocalName | Index)[];
  values: Expression[];
  /** After `global`: the targets are names that become globals, and that must not have values yet. */
  declares?: true;
}

export interface CallStatement extends Span {
  type: "CallStatement";
  call: Call | MethodCall;
}

export interface Do extends Span {
  type: "Do";
  body: Block;
}

export interface While extends Span {
  type: "While";
  condition: Expression;
  body: Block;
}

export interface Repeat extends Span {
  type: "Repeat";
  body: Block;
  condition: Expression;
}

export interface IfClause extends Span {
  type: "IfClause";
  condition: Expression;
  thenLine: number;
  body: Block;
}

/** The `if` and each `elseif` are clauses in one flat list, so that a long chain is not a deep tree. */
export interface If extends Span {
  type: "If";
  clauses: IfClause[];
  otherwise?: Block;
}

export interface NumericFor extends Span {
  type: "NumericFor";
  name: Name;
  from: Expression;
  to: Expression;
  step?: Expression;
  body: Block;
}

export interface GenericFor extends Span {
  type: "GenericFor";
  names: Name[];
  values: Expression[];
  body: Block;
}

export interface Return extends Span {
  type: "Return";
  values: Expression[];
}

export interface Break extends Span {
  type: "Break";
}

export interface Goto extends Span {
  type: "Goto";
  label: string;
}

export interface Label extends Span {
  type: "Label";
  name: string;
  /** Whether it stands after the scope of its block's locals, so that a `goto` may jump over them. */
  endsBlock: boolean;
}

export type Statement =
  | Local
  | LocalFunction
  | Global
  | FunctionStatement
  | Assignment
  | CallStatement
  | Do
  | While
  | Repeat
  | If
  | NumericFor
  | GenericFor
  | Return
  | Break
  | Goto
  | Label;

export interface NilLiteral extends Span {
  type: "Nil";
}

export interface BooleanLiteral extends Span {
  type: "Boolean";
  value: boolean;
}

/** Only in dialects that have integers. The value has been wrapped to 64 bits. */
export interface IntegerLiteral extends Span {
  type: "Integer";
  value: bigint;
}

/** LuaJIT's `1LL` or `1ULL`. The value is as it is written, below 2^64. */
export interface BoxedInteger extends Span {
  type: "BoxedInteger";
  value: bigint;
  isUnsigned: boolean;
}

export interface FloatLiteral extends Span {
  type: "Float";
  value: number;
}

export interface StringLiteral extends Span {
  type: "String";
  value: string;
}

export interface Vararg extends Span {
  type: "Vararg";
}

/** Spans from the keyword `function` to its `end`, in statements too. */
export interface FunctionExpression extends Span {
  type: "Function";
  /** A method's `self` is the first, with an empty span at the opening parenthesis. */
  parameters: Name[];
  isMethod: boolean;
  isVararg: boolean;
  /** The name of the table in `(...name)`. */
  varargName?: Name;
  /** Byte offset of the parenthesis that opens the parameters. */
  parametersStart: number;
  body: Block;
  endLine: number;
}

/** `value`, `[key] = value`, or `name = value` with the name as a string literal. */
export interface Field extends Span {
  type: "Field";
  key?: Expression;
  value: Expression;
}

export interface TableConstructor extends Span {
  type: "Table";
  fields: Field[];
}

export type ArithmeticOperator = "+" | "-" | "*" | "/" | "//" | "%" | "^";
export type BitwiseOperator = "&" | "|" | "~" | "<<" | ">>";
export type ComparisonOperator = "==" | "~=" | "<" | "<=" | ">" | ">=";
export type BinaryOperator = ArithmeticOperator | BitwiseOperator | ComparisonOperator | ".." | "and" | "or";

export interface Binary extends Span {
  type: "Binary";
  operator: BinaryOperator;
  operatorSpan: Span;
  left: Expression;
  right: Expression;
  /** Line of the last token: where Lua reports a failed comparison. */
  endLine: number;
}

export interface Unary extends Span {
  type: "Unary";
  operator: "-" | "not" | "#" | "~";
  operand: Expression;
}

/** `object[key]`, or `object.name` with the name as a string literal. */
export interface Index extends Span {
  type: "Index";
  object: Expression;
  key: Expression;
  /** Line of the last token: where Lua reports a failed read. */
  endLine: number;
}

export interface Call extends Span {
  type: "Call";
  callee: Expression;
  arguments: Expression[];
  /** The line that the dialect reports for the call. */
  callLine: number;
}

export interface MethodCall extends Span {
  type: "MethodCall";
  object: Expression;
  method: StringLiteral;
  arguments: Expression[];
  /** The line that the dialect reports for the call. */
  callLine: number;
}

/** Kept in the tree because parentheses cut a call or `...` to one value. */
export interface Parenthesized extends Span {
  type: "Parenthesized";
  expression: Expression;
}

export type Expression =
  | NilLiteral
  | BooleanLiteral
  | IntegerLiteral
  | FloatLiteral
  | BoxedInteger
  | StringLiteral
  | Vararg
  | FunctionExpression
  | TableConstructor
  | Binary
  | Unary
  | Name
  | Index
  | Call
  | MethodCall
  | Parenthesized;

export type Node = Chunk | Block | Statement | IfClause | Expression | Field | GlobalName;
