// The nodes that lowering builds: ESTree, with what the printer needs besides.

import type * as Js from "estree";

export type Expression = Js.Expression;
export type Statement = Js.Statement;
export type Identifier = Js.Identifier;
export type Argument = Js.Expression | Js.SpreadElement;

/** What the printer reads to write the source map. */
export interface Origin {
  /** A byte offset in the Lua source. */
  origin?: number;
  originalName?: string;
  /** For the last statement of a block, the offset of the token that closes the block. */
  closingOrigin?: number;
}

/**
 * Our one addition to ESTree, which lets a function and its twin share a body. It is printed as `plain`, except
 * in a generator, where it is printed as what `inTwin` makes of that.
 */
export interface Twofold extends Js.BaseExpression {
  type: "Twofold";
  plain: Expression;
  inTwin(plain: Expression): Expression;
}

declare module "estree" {
  interface BaseNodeWithoutComments extends Origin {}
  interface ExpressionMap {
    Twofold: Twofold;
  }
}
