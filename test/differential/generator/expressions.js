// Expressions of each sort.

import { call } from "./functions.js";
import {
  binary,
  floatLiteral,
  floatRules,
  integerLiteral,
  integerRules,
  numberRules,
  operand,
} from "./numbers.js";
import { objectOperation } from "./objects.js";
import { search, stringLiteral, stringRules } from "./strings.js";
import { joined, lua, replaceable } from "./tree.js";

const fieldOf = { integer: "x", float: "y", string: "s", any: "extra" };

const literals = {
  integer: integerLiteral,
  float: floatLiteral,
  number: (scope) => scope.pick([integerLiteral, floatLiteral])(scope),
  optional: (scope) => (scope.chance(40) ? "nil" : floatLiteral(scope)),
  string: stringLiteral,
  boolean: (scope) => scope.pick("true false"),
  any: (scope) => (scope.chance(30) ? "nil" : literals[scope.pick("number number string boolean")](scope)),
  list: (scope) => lua`{ ${joined(scope.several(0, 4, () => scope.expression("integer")))} }`,
  record: (scope) => {
    const fields = ["integer", "float", "string"].map((sort) => {
      const key = scope.chance(90) ? fieldOf[sort] : `[same("${fieldOf[sort]}")]`;
      return lua`${key} = ${scope.expression(sort)}`;
    });
    const extra = () =>
      scope.pick([scope.expression("any"), lua`[${key(scope)}] = ${scope.expression("any")}`]);
    if (scope.chance(25)) fields.splice(scope.between(0, 3), 0, extra());
    return lua`{ ${joined(fields)}${scope.chance(10) ? lua`, ${values(scope)}` : ""} }`;
  },
};

/** Any key but the fields whose sorts are known. Some are one key in different forms. */
export function key(scope) {
  if (scope.chance(35)) return lua`tame(${scope.expression("number")})`;
  if (scope.chance(25)) return scope.variable("number")?.name ?? "1";
  return scope.pick(
    '1 1.0 2 2.0 3 0 -1 0.5 2^53 9007199254740992 4294967296 true "1" "length" "__proto__" "extra"',
  );
}

/** The end of a list of expressions, which may stand for any number of values. */
export function values(scope) {
  const unpack = scope.edition < 5.2 ? "unpack" : "table.unpack";
  const inner = scope.with({ depth: scope.depth - 1 });
  const rules = [
    [
      3,
      () =>
        scope.owner.isVararg &&
        scope.pick(["...", "...", "(...)", "select(2, 0, ...)", "select(-1, 0, ...)"]),
    ],
    [6, () => call(inner)],
    [
      2,
      () => lua`${scope.pick("same pause")}(${joined(scope.several(0, 3, () => inner.expression("any")))})`,
    ],
    [1, () => lua`${unpack}(${inner.expression("list")}, ${scope.pick(["1, 3", "2, 2", "0, 1", "2, 1"])})`],
    [2, () => search(inner)],
  ];
  return scope.depth < 0 ? "nil" : replaceable(scope.choose(rules), "nil");
}

function comparison(scope) {
  const sort = scope.pick("integer integer number number float string");
  return binary(scope, operand(scope, sort), scope.pick("< <= > >= == ~="), operand(scope, sort));
}

function typeTest(scope) {
  const name = scope.pick("nil boolean number number string table function thread integer");
  return lua`(type((${scope.expression("any")})) ${scope.pick("== ~=")} "${name}")`;
}

const logical = (sort) => (scope) =>
  binary(scope, scope.expression(sort), scope.pick("and or"), scope.expression(sort));

const rulesOf = {
  integer: [
    ...integerRules,
    [
      3,
      (scope) =>
        lua`((${scope.expression("list")})[${scope.chance(50) ? scope.between(0, 3) : scope.expression("number")}] or 0)`,
    ],
    [1, (scope) => lua`select("#", ${values(scope)})`],
    [2, (scope) => scope.owner.isVararg && 'select("#", ...)'],
  ],
  float: floatRules,
  number: [
    ...numberRules,
    [10, (scope) => objectOperation(scope, true)],
    [
      10,
      (scope) =>
        scope.variable("optional") &&
        lua`(${scope.expression("optional")} ${scope.pick("or or + *")} ${scope.expression("number")})`,
    ],
  ],
  optional: [[1, (scope) => scope.expression(scope.pick("float float integer"))]],
  string: stringRules,
  boolean: [
    [10, comparison],
    [4, (scope) => binary(scope, scope.expression("any"), scope.pick("== ~="), scope.expression("any"))],
    [3, logical("boolean")],
    [4, typeTest],
    [3, (scope) => lua`(not ${scope.expression("any")})`],
    [1, (scope) => lua`rawequal(${scope.expression("number")}, ${scope.expression("any")})`],
  ],
  any: [
    [20, (scope) => scope.expression(scope.someSort())],
    [5, logical("any")],
    [
      2,
      (scope) =>
        lua`(${scope.expression("any")} and ${scope.expression("any")} or ${scope.expression("any")})`,
    ],
    [3, (scope) => lua`(${values(scope)})`],
    [4, (scope) => scope.owner.isVararg && `(select(${scope.pick('1 2 3 9 2.0 -1 0 "1" "#"')}, ...))`],
    [3, (scope) => lua`(${scope.expression("record")})[${key(scope)}]`],
    [12, objectOperation],
    [1, (scope) => lua`tonumber(${scope.expression(scope.pick("number integer"))})`],
    [
      1,
      (scope) =>
        scope.hasIntegers && lua`math.${scope.pick("type tointeger")}(${scope.expression("number")})`,
    ],
  ],
  list: [[1, literals.list]],
  record: [[1, literals.record]],
};

const ofAnySort = [
  [70, (scope, sort) => scope.choose(rulesOf[sort])],
  [14, (scope, sort) => singleCall(scope, sort)],
  [5, (scope, sort) => lua`${scope.pick("same pause log")}(${scope.expression(sort)})`],
  [
    4,
    (scope, sort) =>
      sort !== "boolean" &&
      sort !== "optional" &&
      lua`(${scope.expression("boolean")} and ${scope.expression(sort)} or ${scope.expression(sort)})`,
  ],
  [8, (scope, sort) => field(scope, sort)],
];

function singleCall(scope, sort) {
  const tree = call(scope, sort);
  return tree && lua`(${tree})`;
}

export function field(scope, sort) {
  const record = fieldOf[sort] && scope.variable("record");
  return (
    record &&
    record.name + scope.pick([`.${fieldOf[sort]}`, `.${fieldOf[sort]}`, `[same("${fieldOf[sort]}")]`])
  );
}

export function expression(scope, sort) {
  if (scope.depth > 0 && scope.chance(70)) return scope.choose(ofAnySort, sort);
  return (scope.chance(70) && scope.variable(sort)?.name) || literals[sort](scope);
}
