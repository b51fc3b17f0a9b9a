// The nodes that lowering builds: ESTree, each with its place in the Lua source.

import type * as Js from "estree";

export type Expression = Js.Expression;
export type Statement = Js.Statement;
export type Identifier = Js.Identifier;
/** What can be assigned. */
export type Target = Js.Identifier | Js.MemberExpression;
export type Declarator = [name: Js.Identifier, value?: Js.Expression];
export type Argument = Js.Expression | Js.SpreadElement;

/** What the printer reads to write the source map. */
export interface Origin {
  /** A byte offset in the Lua source. */
  origin?: number;
  originalName?: string;
  /** For the last statement of a block, the offset of the token that closes the block. */
  closingOrigin?: number;
}

declare module "estree" {
  interface BaseNodeWithoutComments extends Origin {}
  interface Identifier {
    /** It names a variable that keeps its first value. */
    isFixed?: boolean;
  }
}
