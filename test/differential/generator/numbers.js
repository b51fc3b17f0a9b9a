// Numeric expressions, crowded around the edges of each representation.

import { joined, lua, render, replaceable } from "./tree.js";

const smallIntegers = "0 1 1 2 3 4 5 7 8 10 31 32 255 256 -1 -2 -3 -7";
const wordEdges =
  "65535 65536 1000003 2147483647 2147483648 4294967295 4294967296 -2147483648 -2147483649 0x9e3779b9";
const safeEdges =
  "94906267 1125899906842624 2251799813685248 4503599627370496 9007199254740990 9007199254740991 " +
  "9007199254740992 9007199254740993 -9007199254740991 -9007199254740992";
const longEdges =
  "0x7fffffffffffffff 0x7ffffffffffffffe 0x8000000000000000 0xffffffffffffffff 0x4000000000000000 " +
  "0xffffffff00000000 6364136223846793005 math.maxinteger math.mininteger";
const floats =
  "0.0 1.0 2.0 3.0 -1.0 -2.0 0.5 0.5 1.5 -0.5 2.5 0.25 0.1 1e3 1e15 1e100 1e308 5e-324 4294967296.0 " +
  "4503599627370495.5 9007199254740992.0 9223372036854775808.0 -9223372036854775808.0 math.huge";
const masks = "0xffffffff 0xffffffff 0xffffffff 0xff 0xffff 0x7fffffff 0x80000000 1 0x1ffffffff";
const powers = "1 2 8 256 65536 2147483648 4294967296 4294967296 8589934592";
const counts = "0 1 3 5 8 16 24 27 31 32 33 52 53 63 64 -1";

const signed = (text) => (text[0] === "-" ? `(${text})` : text);

export function integerLiteral(scope) {
  const pools = [smallIntegers, smallIntegers, smallIntegers, wordEdges, safeEdges];
  return signed(scope.pick(scope.pick(scope.hasIntegers ? [...pools, longEdges] : pools)));
}

export function floatLiteral(scope) {
  return scope.edition > 5.1 && scope.chance(4) ? "(-0.0)" : signed(scope.pick(floats));
}

/** 5.1 keeps one constant for both zeros, so none of its constants may fold to -0. */
function unfolded(scope, tree) {
  const isRisky = scope.version === "5.1" && /^[\s()*+/%^-]*$/.test(render(tree).replace(/\b\d[\w.]*/g, ""));
  return isRisky && !/^[1-9]\d*$/.test(render(tree)) ? lua`same(${tree})` : tree;
}

/** Now and then of the wrong type, to be coerced or blamed. */
export function operand(scope, sort) {
  if (!scope.chance(2)) return unfolded(scope, scope.expression(sort));
  const wrong = scope.variable(scope.pick("boolean record"))?.name;
  return replaceable(
    wrong ?? scope.pick(['"10"', '" 0x10 "', '"7"', '"x"', "nil", "missing", "math.missing"]),
    "1",
  );
}

/** 5.4 subtracts a constant 0 by adding it, which loses the sign of -0.0. */
function rightOf(scope, operator, tree) {
  if (scope.edition < 5.4 || operator !== "-") return tree;
  const text = render(tree);
  const isConstant = !/\b[a-z_]/i.test(text);
  return isConstant && !/^\(?-?(0x|0\.|[1-9])[\w.]*\)?$/.test(text) ? lua`same(${tree})` : tree;
}

export function binary(scope, left, operator, right) {
  return lua`(${left} ${operator}${scope.chance(4) ? "\n" : " "}${rightOf(scope, operator, right)})`;
}

const operation = (operators, leftSort, rightSort) => (scope) =>
  binary(scope, operand(scope, leftSort), scope.pick(operators), operand(scope, rightSort));

/** An integer from 0 that is less than the limit. */
export function remainder(scope, limit) {
  const value = scope.expression("integer");
  return scope.hasIntegers ? lua`${value} % ${limit}` : lua`below(${limit}, ${value})`;
}

function division(scope) {
  const isFree = scope.hasIntegers && scope.chance(30);
  const divisor = isFree
    ? operand(scope, "integer")
    : signed(scope.pick(scope.pick([powers, "3 7 10 -1 -3 1000003"])));
  return binary(scope, operand(scope, "integer"), scope.hasIntegers ? scope.pick("% % //") : "%", divisor);
}

/** The shapes of hash functions, which can stay in 32 bits. */
function wordTree(scope, depth) {
  if (depth === 0 || scope.chance(20)) return operand(scope.with({ depth: 1 }), "integer");
  const part = () => wordTree(scope, depth - 1);
  const shapes = [
    () => binary(scope, part(), scope.pick("& | ~ + - *"), part()),
    () => binary(scope, part(), scope.pick("& | ~ + - *"), part()),
    () => binary(scope, part(), scope.pick("<< >>"), scope.chance(75) ? scope.pick(counts) : part()),
    () => binary(scope, part(), "&", scope.pick(masks)),
    () => binary(scope, scope.pick(masks), "&", part()),
    () => binary(scope, part(), "%", scope.pick(powers)),
    () => lua`(${scope.pick("~ ~ -")} ${part()})`,
  ];
  return scope.pick(shapes)();
}

function bitwise(scope) {
  if (scope.hasIntegers) {
    const tree = wordTree(scope, 3);
    return scope.pick([tree, lua`(${tree} & ${scope.pick(masks)})`, lua`(${tree} % ${scope.pick(powers)})`]);
  }
  if (scope.version === "5.1") return undefined;
  const library = scope.version === "jit" ? "bit" : "bit32";
  const word = () => remainder(scope, 4294967296);
  if (scope.chance(50)) return lua`${library}.${scope.pick("band bor bxor")}(${word()}, ${word()})`;
  return lua`${library}.${scope.pick("lshift rshift arshift")}(${word()}, ${scope.pick(counts)})`;
}

/** Longer than the lowering nests. */
function chain(scope, sort) {
  const leaves = scope.with({ depth: 1 });
  const operators = sort === "integer" && scope.hasIntegers ? scope.pick(["+ -", "+ - * & | ~"]) : "+ -";
  const links = scope.several(24, 40, () => {
    const operator = scope.pick(operators);
    return replaceable(lua` ${operator} ${rightOf(scope, operator, leaves.expression(sort))}`, "");
  });
  return scope.chance(15) && lua`(${leaves.expression(sort)}${links})`;
}

const ofEither = (sort) => [
  [20, operation("+ - *", sort, sort)],
  [4, (scope) => lua`(- ${operand(scope, sort)})`],
  [2, (scope) => lua`math.abs(${scope.expression(sort)})`],
  [1, (scope) => chain(scope, sort)],
];

export const integerRules = [
  ...ofEither("integer"),
  [6, (scope) => binary(scope, operand(scope, "integer"), scope.pick("+ -"), scope.pick("1 1 2 4"))],
  [10, division],
  [14, bitwise],
  [3, (scope) => lua`(#${scope.expression(scope.pick("string list"))})`],
  [
    2,
    (scope) =>
      lua`math.${scope.pick("min max")}(${scope.expression("integer")}, ${scope.expression("integer")})`,
  ],
  [
    2,
    (scope) =>
      lua`math.${scope.pick("floor ceil")}(${scope.expression("integer")} % 1000 / ${scope.pick("1 2 3")})`,
  ],
  [2, (scope) => lua`(string.byte(${scope.expression("string")}, ${scope.pick("1 2 -1 9")}) or 0)`],
];

export const floatRules = [
  ...ofEither("float"),
  [8, operation("+ - *", "float", "number")],
  [8, operation("+ - *", "number", "float")],
  [8, operation("/", "number", "number")],
  [5, (scope) => operation(scope.hasIntegers ? "% //" : "%", "number", "float")(scope)],
  // Other powers depend on the C library in their last digit.
  [2, (scope) => lua`(${scope.pick("2 (-2) 4 0.5")} ^ (${remainder(scope, 70)}))`],
  [1, (scope) => lua`(${operand(scope, "number")} ^ ${scope.pick(scope.edition >= 5.4 ? "0 1 2" : "0 1")})`],
  [2, (scope) => lua`math.sqrt(${scope.expression("number")})`],
];

export const numberRules = [
  [20, operation("+ - *", "number", "number")],
  [2, (scope) => lua`(- ${operand(scope, "number")})`],
  [
    3,
    (scope) =>
      lua`(${scope.expression("number")} ${scope.hasIntegers ? scope.pick("% //") : "%"} ${scope.pick("1 2 3 256 -4")})`,
  ],
  [3, (scope) => lua`math.${scope.pick("floor ceil abs modf")}(${scope.expression("number")})`],
  [1, (scope) => lua`math.fmod(${scope.expression("number")}, ${scope.pick("3 -2 2.5 1.0")})`],
  [1, (scope) => scope.hasIntegers && operation("& | >> <<", "number", "integer")(scope)],
  [1, (scope) => chain(scope, "number")],
  [12, (scope) => scope.expression(scope.pick("integer float"))],
].map(([weight, rule]) => [
  weight,
  (scope) => {
    const tree = rule(scope);
    return tree && lua`(${tree})`;
  },
]);

/** The shape of a 64-bit hash, whose locals are kept in halves. One of them may turn into a float. */
export function hashRounds(outer) {
  if (!outer.hasIntegers) return undefined;
  const scope = outer.inner();
  const starts = scope.several(3, 3, () => scope.with({ depth: 1 }).expression("integer"));
  const words = starts.map(() => scope.unique("word"));
  const loop = scope.loop();
  loop.variables = [...scope.variables, ...words.map((name) => ({ name, sort: "integer" }))];
  const word = () => loop.pick(words);
  const mixed = () =>
    loop.pick([
      word,
      () => lua`(${word()} << ${loop.pick(counts)} | ${word()} >> ${loop.pick(counts)})`,
      () => binary(loop, mixed(), loop.pick("+ - * & | ~"), wordTree(loop, 1)),
      () => binary(loop, wordTree(loop, 2), loop.pick("+ - * & | ~"), word()),
      () => binary(loop, word(), loop.pick("<< >>"), remainder(loop, 70)),
      () => binary(loop, word(), "%", loop.pick(powers)),
    ])();
  const step = () =>
    loop.pick([
      () => lua`${word()} = ${mixed()}\n`,
      () => `${words[1]} = ${words[1]} ~ ${words[1]} << ${loop.pick(counts)}\n`,
      () => lua`${words[0]}, ${words[1]}, ${words[2]} = ${mixed()}, ${word()}, ${mixed()}\n`,
      () => lua`${words[2]}, ${words[0]} = same(${mixed()}, ${mixed()})\n`,
      () => lua`local ${word()} = ${mixed()}\n`,
      () => lua`log(${mixed()}, ${word()} == ${word()})\n`,
      () => loop.chance(20) && `${word()} = ${loop.pick("2.0 0.5 4294967296.0")}\n`,
    ])();
  const steps = loop.several(2, 5, () => replaceable(step() || "", ""));
  return lua`do local ${words.join(", ")} = ${joined(starts)}
for _ = 1, 3 do ${words[0]} = ${words[0]} ~ ${words[1]} << 40\n${steps}end log(${words.join(", ")}) end`;
}

/** Sums of products, whose locals are expected to be floats and are often not. */
export function accumulation(outer) {
  const scope = outer.inner();
  const starts = scope.several(3, 3, () => scope.with({ depth: 1 }).expression("number"));
  const sums = starts.map(() => scope.unique("sum"));
  const loop = scope.loop();
  loop.variables = [...scope.variables, ...sums.map((name) => ({ name, sort: "number" }))];
  const sum = () => loop.pick(sums);
  const leaf = () => (loop.chance(50) ? sum() : lua`same(${operand(loop.with({ depth: 1 }), "number")})`);
  const term = () => binary(loop, binary(loop, leaf(), "*", leaf()), loop.pick("+ - + - * /"), leaf());
  const step = () =>
    loop.pick([
      () => lua`${sum()} = ${binary(loop, sum(), loop.pick("+ -"), term())}\n`,
      () => lua`${sums[0]}, ${sums[1]}, ${sums[2]} = ${term()}, ${sum()}, ${loop.expression("float")}\n`,
      () => lua`local ${sum()} = ${term()}\n`,
      () => lua`log(${term()}, ${sum()} < ${sum()}, 1 / ${sum()})\n`,
    ])();
  const steps = loop.several(2, 4, () => replaceable(step(), ""));
  return lua`do local ${sums.join(", ")} = ${joined(starts)}\nfor _ = 1, 3 do\n${steps}end log(${sums.join(", ")}) end`;
}
