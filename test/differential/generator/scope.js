// What the generator knows at one place in a program, and its source of chance.

import { replaceable } from "./tree.js";

/** Few, so that they shadow each other. Most mean something to JavaScript or to the emitted code. */
const names =
  "a b c d e f g h i k n t v x y let new arguments undefined NaN eval main anonymous value object".split(" ");

/** What an expression of each sort shrinks to. `list` is a sequence of integers, and `object` has metamethods. */
export const simplest = {
  integer: "1",
  float: "0.5",
  number: "1",
  optional: "nil",
  string: '"a"',
  boolean: "true",
  any: "1",
  list: "{ 1 }",
  record: '{ x = 1, y = 0.5, s = "a" }',
};

export class Scope {
  /** Each has a `name` and a `sort`. A function also has `parameters`, `results` and a `cost`. */
  variables = [];
  /** The labels that a `goto` may name. One that lies behind has a `guard`, which counts the jumps. */
  labels = [];
  /** How much further statements and expressions may nest. */
  room = 3;
  depth = 3;
  /** How often this place can run in one call of its function, whose `cost` sums that up. */
  weight = 1;
  owner = { cost: 0, results: ["any"], isVararg: true };
  isInLoop = false;

  constructor(random, version, grammar) {
    this.random = random;
    this.version = version;
    this.grammar = grammar;
    this.edition = version === "jit" ? 5.1 : Number(version);
    this.hasIntegers = this.edition >= 5.3;
    this.hasGoto = version !== "5.1";
    this.program = { serial: 0, statementsLeft: 14 };
  }

  with(changes) {
    return Object.assign(new Scope(this.random, this.version, this.grammar), this, changes);
  }

  between(min, max) {
    return this.random.nextInt(min, max);
  }

  chance(percent) {
    return this.between(0, 99) < percent;
  }

  /** From an array, or from the words of a string. */
  pick(choices) {
    const list = typeof choices === "string" ? choices.split(" ") : choices;
    return list[this.between(0, list.length - 1)];
  }

  several(min, max, make) {
    return Array.from({ length: this.between(min, max) }, (_, index) => make(index));
  }

  /** Tries `[weight, rule]` pairs until a rule applies here. */
  choose(rules, ...context) {
    const total = rules.reduce((sum, [weight]) => sum + weight, 0);
    for (;;) {
      let left = this.between(1, total);
      const [, rule] = rules.find(([weight]) => {
        left -= weight;
        return left <= 0;
      });
      const tree = rule(this, ...context);
      if (tree) return tree;
    }
  }

  /** A name that nothing else uses, for the counters that make a program end. */
  unique(prefix) {
    return `${prefix}_${++this.program.serial}`;
  }

  declare(sort, facts = {}) {
    const variable = { name: this.pick(names), sort, ...facts };
    this.variables = [...this.variables.filter(({ name }) => name !== variable.name), variable];
    return variable.name;
  }

  variable(sort, isWanted = () => true) {
    return this.pick(this.variables.filter((variable) => fits(variable.sort, sort) && isWanted(variable)));
  }

  assignable(sort) {
    return this.variable(sort, (variable) => !variable.isConstant && variable.sort in simplest);
  }

  someSort() {
    return this.pick(
      "integer integer integer float float number number string string boolean any any optional list record",
    );
  }

  expression(sort) {
    return replaceable(this.grammar.expression(this.with({ depth: this.depth - 1 }), sort), simplest[sort]);
  }

  /** Statements that declare into this scope. */
  statements(min, max) {
    return this.several(min, max, () => {
      this.owner.cost += this.weight;
      return replaceable([this.grammar.statement(this), "\n"], "");
    });
  }

  inner(changes) {
    return this.with({ room: this.room - 1, depth: 3, ...changes });
  }

  block(changes) {
    return this.inner(changes).statements(1, 3);
  }

  loop() {
    return this.inner({ weight: this.weight * 4, isInLoop: true });
  }
}

export function fits(sort, wanted) {
  return (
    sort === wanted || wanted === "any" || (wanted === "number" && (sort === "integer" || sort === "float"))
  );
}
