// Strings, patterns and formats.

import { binary, operand, remainder } from "./numbers.js";
import { joined, lua } from "./tree.js";

const literals = [
  "",
  "a",
  "b",
  "abc",
  "hello world",
  "10",
  "0x1F",
  "1e2",
  " 5 ",
  "a,b,,c",
  "(x(y))",
  "k=v; n=42",
];
const oddLiterals = ["length", "__proto__", "constructor", "\\255\\128", "A\\nB", "%d", "1", "x"];

export const stringLiteral = (scope) => `"${scope.pick(scope.chance(75) ? literals : oddLiterals)}"`;

function pattern(scope) {
  const item = () =>
    scope.pick("a b l o . . %a %d %s %w %p %W [a-l] [^,] [%d,] , = %(") + scope.pick(["", "", ..."*+-?"]);
  const piece = () =>
    scope.pick([item, item, item, () => `(${item()})`, () => scope.pick("() %b() %f[%w]")])();
  const fault = scope.chance(2) ? scope.pick("( [a % %2") : "";
  return `"${scope.chance(15) ? "^" : ""}${scope.several(1, 3, piece).join("")}${scope.chance(10) ? "$" : ""}${fault}"`;
}

const short = (scope, sort = "string") => lua`tame(${scope.expression(sort)})`;
const position = (scope) => (scope.chance(70) ? scope.between(-5, 6) : remainder(scope, 7));

/** Only the first operand may be long, so that a loop cannot double a string. */
function concatenation(scope) {
  const rest = () =>
    scope.pick([
      () => stringLiteral(scope),
      () => short(scope, scope.pick("string number")),
      () => lua`(${scope.expression("integer")} % 1000 ${scope.pick(["", "/ 2", "* 1.0", "- 5"])})`,
      () => (scope.hasIntegers ? operand(scope, "integer") : "12"),
    ])();
  const parts = scope.several(1, 3, rest);
  parts.splice(scope.between(0, parts.length), 0, operand(scope, "string"));
  return binary(scope, parts[0], "..", joined(parts.slice(1), " .. "));
}

function format(scope) {
  const [directive, value] = scope.pick([
    () => [
      scope.pick("%d %5d %-4d| %03d %+d %x %X %o"),
      scope.hasIntegers ? scope.expression("integer") : remainder(scope, 65536),
    ],
    () => [scope.pick("%g %.3f %10.2f %e %.14g %#g"), short(scope, "number")],
    () => [scope.pick("%s %5s %-5s| %.2s %q"), short(scope)],
    () => ["%s", short(scope, "number")],
  ])();
  return scope.chance(50)
    ? lua`string.format("<${directive}>", ${value})`
    : lua`("${directive}%%"):format(${value})`;
}

/** As a method or as a field of the library. */
function stringCall(scope, name, subject, ...rest) {
  return scope.chance(50)
    ? lua`(${subject}):${name}(${joined(rest)})`
    : lua`string.${name}(${joined([subject, ...rest])})`;
}

function replacement(scope) {
  return scope.pick([
    '"-"',
    '"%0%0"',
    '"<%1>"',
    '""',
    '{ a = "A", l = false }',
    "string.upper",
    "function(c) log(c) end",
  ]);
}

export const stringRules = [
  [12, concatenation],
  [4, format],
  [
    4,
    (scope) =>
      stringCall(scope, "sub", scope.expression("string"), ...scope.several(1, 2, () => position(scope))),
  ],
  [2, (scope) => stringCall(scope, scope.pick("upper lower reverse"), scope.expression("string"))],
  [1, (scope) => stringCall(scope, "rep", short(scope), scope.between(-1, 3))],
  [2, (scope) => lua`(${stringCall(scope, "gsub", short(scope), pattern(scope), replacement(scope))})`],
  [2, (scope) => lua`tostring(${short(scope, scope.pick("number boolean"))})`],
  [2, (scope) => lua`type(${scope.expression("any")})`],
  [1, (scope) => lua`tame(table.concat(${scope.expression("list")}, ","))`],
  [1, (scope) => lua`string.char(${remainder(scope, 90)} + 33)`],
];

/** Calls that give any number of values. */
export function search(scope) {
  const name = scope.pick("find match byte gsub");
  const rest = {
    byte: () => [position(scope), position(scope)],
    gsub: () => [pattern(scope), replacement(scope), scope.between(0, 3)],
  }[name]?.() ?? [pattern(scope), ...scope.several(0, 1, () => position(scope))];
  return stringCall(scope, name, short(scope), ...rest);
}

export const matches = (scope) => stringCall(scope, "gmatch", short(scope), pattern(scope));
