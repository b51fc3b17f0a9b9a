// Ties the rules of a grammar together, and refuses one that could loop without consuming anything.

import type { Site } from "../../calls/sites.ts";
import { fail } from "../../errors/errors.ts";
import { toText } from "../../operators/concatenation.ts";
import { normalizeKey } from "../../tables/raw-access.ts";
import { typeName } from "../../values/type-name.ts";
import type { LuaValue } from "../../values/values.ts";
import { isNullable } from "./analysis.ts";
import { checkSize, hasCall, hasVariable, makeNode, type Node, type Rule } from "./tree.ts";

const mostRules = 1000;

/** A name as messages show it. */
export function nameText(name: LuaValue): string {
  return toText(name) ?? `(a ${typeName(name)})`;
}

class Grammar {
  private readonly site: Site;
  private readonly rules: Map<LuaValue, Rule>;
  /** As in LPeg, a rule that nothing names is not checked. */
  readonly named = new Set<Rule>();
  /** The loops with a variable in them, whose bodies could not be checked when they were made. */
  private readonly loops: { rule: Rule; body: Node }[] = [];
  private readonly entered = new Set<Rule>();
  private readonly unchecked: Set<Rule>;

  constructor(site: Site, rules: Rule[]) {
    this.site = site;
    this.rules = new Map(rules.map((rule) => [normalizeKey(rule.name), rule]));
    this.unchecked = new Set(rules);
  }

  /** A copy of the node, with calls for its variables. */
  bind(node: Node, owner: Rule): Node {
    const { kind, operand, parts, traits } = node;
    if ((traits & hasVariable) === 0) return node;
    if (kind === "variable") {
      const rule =
        this.rules.get(normalizeKey(operand)) ??
        fail(this.site, `rule '${nameText(operand)}' undefined in given grammar`);
      this.named.add(rule);
      return makeNode("call", rule);
    }
    const bound = makeNode(
      kind,
      operand,
      parts.map((part) => this.bind(part, owner)),
    );
    bound.size = node.size;
    if (kind === "repeat" && operand === Infinity) this.loops.push({ rule: owner, body: bound.parts[0] });
    return bound;
  }

  checkRecursion(rule: Rule): void {
    if (!this.unchecked.has(rule)) return;
    if (this.entered.has(rule)) fail(this.site, `rule '${nameText(rule.name)}' may be left recursive`);
    this.entered.add(rule);
    this.checkLeftCalls(rule.body);
    this.unchecked.delete(rule);
  }

  private checkLeftCalls({ kind, operand, parts, traits }: Node): void {
    if (kind === "call") this.checkRecursion(operand);
    if ((traits & hasCall) === 0) return;
    for (const part of parts) {
      this.checkLeftCalls(part);
      if (kind === "sequence" && !isNullable(part)) return;
    }
  }

  checkLoops(): void {
    const empty = this.loops.find(({ rule, body }) => this.named.has(rule) && isNullable(body));
    if (empty) fail(this.site, `empty loop in rule '${nameText(empty.rule.name)}'`);
  }
}

/** The first rule is where it starts. Each rule's body is replaced by the one that is bound. */
export function grammar(site: Site, rules: Rule[]): Node {
  if (rules.length > mostRules) fail(site, "grammar has too many rules");
  checkSize(rules.reduce((sum, { body }) => sum + body.size, 0));
  const whole = new Grammar(site, rules);
  whole.named.add(rules[0]);
  for (const rule of rules) rule.body = whole.bind(rule.body, rule);
  for (const rule of rules) if (whole.named.has(rule)) whole.checkRecursion(rule);
  whole.checkLoops();
  return makeNode("call", rules[0]);
}
