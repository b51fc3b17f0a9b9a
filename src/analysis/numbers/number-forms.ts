// Chooses how each arithmetic and bitwise operator is carried out.

import type * as Lua from "../../syntax/ast.ts";
import { walk } from "../../syntax/walk.ts";
import { type Heat, Temperature } from "../kinds/heat.ts";
import { constantOf, isBareNumber, isOnly, isSafeInteger, Type } from "../kinds/kind.ts";
import type { MixedNumbers } from "./mixed-numbers.ts";
import { type Branch, type Operation, type TreeFacts, TreePlanner } from "./operator-trees.ts";

export type NumberForm =
  /** The runtime's helper, which does it all. */
  | { name: "helper" }
  /** JavaScript's operator, since the kinds leave no doubt. */
  | { name: "direct" }
  /** JavaScript's operator after a test of the operands, and otherwise the helper. */
  | { name: "guarded" }
  /** `a << 8` as a product, for as long as that is safe. */
  | { name: "scaled" }
  /** On doubles, with a tag that says whether the result is a float. */
  | { name: "mixed" }
  /** Certainly in floats, with an operand that is mixed. */
  | { name: "floats of mixed" }
  | { name: "words" | "halves" | "product modulo"; tree: Branch }
  /** Part of the tree of an operator around it. */
  | { name: "in a tree" };

const arithmeticOperators = new Set(["+", "-", "*", "/", "//", "%", "^"]);
const bitwiseOperators = new Set(["&", "|", "~", "<<", ">>"]);

interface Known extends TreeFacts {
  chunk: Lua.Chunk;
  dialect: { hasIntegers: boolean };
  reflection: { trace: object | undefined };
  heat: Heat;
  mixedNumbers: MixedNumbers;
}

export class NumberForms {
  readonly forms = new Map<Lua.Expression, NumberForm>();
  private readonly known: Known;
  private readonly expectsFloats: boolean;
  private readonly trees: TreePlanner;

  constructor(known: Known) {
    this.known = known;
    this.expectsFloats = known.mixedNumbers.areCommon;
    this.trees = new TreePlanner(known);
    // An operator comes before those inside it, which its tree may take in.
    walk(known.chunk, (node) => {
      if (node.type !== "Binary" && node.type !== "Unary") return true;
      const isNumeric = arithmeticOperators.has(node.operator) || bitwiseOperators.has(node.operator);
      if (isNumeric && !this.forms.has(node))
        this.forms.set(node, this.asTree(node) ?? { name: this.alone(node) });
      return true;
    });
  }

  of(node: Operation): NumberForm {
    return this.forms.get(node) as NumberForm;
  }

  private asTree(node: Operation): NumberForm | undefined {
    const { heat, dialect, flow, reflection } = this.known;
    // A hook has to see every line of a tree.
    if (!dialect.hasIntegers || heat.of(node) === Temperature.cold || reflection.trace) return undefined;
    if (flow.of(node).loose) return undefined;
    const planners = [
      ["halves", this.trees.halves],
      ["words", this.trees.words],
      ["product modulo", this.trees.productModulo],
    ] as const;
    for (const [name, planTree] of planners) {
      const tree = planTree.call(this.trees, node);
      if (tree === undefined) continue;
      this.takeIn(tree);
      return { name, tree };
    }
    return undefined;
  }

  private takeIn({ node, operands }: Branch): void {
    this.forms.set(node, { name: "in a tree" });
    for (const operand of operands) if ("operands" in operand) this.takeIn(operand);
  }

  private alone(node: Operation): Exclude<NumberForm, { tree: Branch }>["name"] {
    const { heat, flow, mixedNumbers, dialect } = this.known;
    const operands = node.type === "Unary" ? [node.operand] : [node.left, node.right];
    const kinds = [node, ...operands].map((part) => flow.of(part));
    const temperature = heat.of(node);
    if (bitwiseOperators.has(node.operator)) {
      if (node.type === "Unary") return isSafeInteger(kinds[0]) ? "direct" : "helper";
      return temperature > Temperature.cold && this.isScaling(node) ? "scaled" : "helper";
    }
    if (node.type === "Unary" && node.operand.type === "Integer") return "direct";
    if (mixedNumbers.has(node)) return "mixed";
    if (kinds.every((kind) => isBareNumber(kind, dialect.hasIntegers))) return "direct";
    if (temperature === Temperature.cold) return "helper";
    if (node.type === "Binary" && kinds[0].loose && operands.some((operand) => mixedNumbers.has(operand)))
      return "floats of mixed";
    // Outside loops, a test is worth its length if it is short, or if the operands are likely to pass it.
    const isShort =
      !dialect.hasIntegers || kinds[0].loose || kinds.slice(1).some((kind) => isOnly(kind, Type.integer));
    return temperature >= Temperature.hot || isShort || !this.expectsFloats ? "guarded" : "helper";
  }

  private isScaling({ operator, left, right }: Lua.Binary): boolean {
    const { flow } = this.known;
    const count = operator === "<<" && this.trees.isInert(right) ? (constantOf(flow.of(right)) ?? -1) : -1;
    const { loose, types } = flow.of(left);
    return count >= 0 && count <= 52 && !loose && (types & Type.integer) !== 0;
  }
}
