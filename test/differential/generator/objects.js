// Metatables: objects whose metamethods log, yield and change variables, and classes that change late.

import { binary } from "./numbers.js";
import { joined, lua, replaceable } from "./tree.js";

const arithmetic = { add: "+", sub: "-", mul: "*", div: "/", mod: "%", pow: "^", concat: ".." };
const integral = { idiv: "//", band: "&", bor: "|", bxor: "~", shl: "<<", shr: ">>" };
const others = ["unm", "len", "eq", "lt", "le", "call", "index", "newindex"];

const operatorsOf = (scope) => (scope.hasIntegers ? { ...arithmetic, ...integral } : arithmetic);
const leaf = (scope, sort) => scope.with({ depth: 0, owner: { cost: 0 } }).expression(sort);

/** One function serves every event, which keeps the program short. It cannot reach a metamethod itself. */
export function objectDefinition(scope) {
  const events = [...Object.keys(operatorsOf(scope)), ...others, ...(scope.hasIntegers ? ["bnot"] : [])];
  const target = scope.chance(40) && scope.assignable("number");
  const change = target ? replaceable(lua`${target.name} = ${leaf(scope, target.sort)}`, "") : "";
  const result = scope.pick([
    leaf(scope, "number"),
    leaf(scope, "number"),
    "tonumber(p_ or 0) or 1",
    "3, q_",
    "nil",
    "false",
    "2.0",
  ]);
  const kept = events.filter(() => scope.chance(96)).map((event) => `"${event}"`);
  const metatable = scope.unique("meta");
  const name = scope.declare("object");
  // 5.2 can negate the result of a `__le` that has yielded.
  const pause = scope.edition === 5.2 ? '(event == "le" and log or pause)' : "pause";
  return lua`local ${metatable} = {}
for _, event in ipairs { ${kept.join(", ")} } do
${metatable}["__" .. event] = function(p_, q_, r_) ${scope.pick(["log", "log", pause])}(event, p_, q_) ${change} return ${result} end
end
local ${name}, ${scope.declare("object", { name: scope.unique("twin") })} = setmetatable({}, ${metatable}), setmetatable({ 1 }, ${metatable})`;
}

/** With `isArithmetic`, one whose result the compiler may take for a number. */
export function objectOperation(scope, isArithmetic = false) {
  const object = scope.variable("object")?.name;
  if (object === undefined) return undefined;
  const other = () => (scope.chance(25) ? scope.variable("object").name : scope.expression("number"));
  const either = (operators) => {
    const [left, right] = scope.chance(50) ? [object, other()] : [other(), object];
    return binary(scope, left, scope.pick(operators), right);
  };
  const operate = () => either(Object.values(operatorsOf(scope)).filter((operator) => operator !== ".."));
  // 5.4.4 can lose its place in a chain of `..` that goes on after a metamethod.
  const prefix = scope.edition >= 5.4 ? "" : scope.pick(['"a" .. ', "1 .. 2.0 .. ", ""]);
  const forms = [
    [6, operate],
    [
      4,
      () =>
        binary(
          scope,
          operate(),
          scope.pick(scope.hasIntegers ? "+ * / & % ==" : "+ * / =="),
          scope.pick(["255", "2.0", other()]),
        ),
    ],
    [3, () => either("== ~= < <= > >=")],
    [1, () => lua`(${prefix}${object} .. ${scope.pick(['"b"', '"b" .. 3', object])})`],
    [2, () => lua`(${scope.pick(scope.hasIntegers ? "- # ~" : "- #")} ${object})`],
    [3, () => lua`${object}${scope.pick([".x", ".length", "[1]", lua`[${other()}]`])}`],
    [2, () => lua`(${object}(${joined(scope.several(0, 2, other))}))`],
  ];
  return scope.choose(isArithmetic ? forms.slice(0, 1) : forms);
}

/** The same reads and writes run before and after the chain of metatables changes. */
export function inheritance(scope) {
  const chain = scope.several(2, 6, () => scope.unique("class"));
  const probe = scope.unique("probe");
  const some = () => scope.pick(chain);
  const link = (index) => `setmetatable(${chain[index]}, { __index = ${chain[index + 1]} })`;
  const slot = () => scope.pick([".x", ".x", "[1]", ".len"]);
  const change = () =>
    scope.pick([
      () => lua`${some()}${slot()} = ${leaf(scope, "any")}`,
      () => `rawset(${some()}, "x", ${scope.pick("nil false 5")})`,
      () =>
        `setmetatable(${some()}, ${scope.pick(["nil", "{}", '{ __index = "text" }', "{ __newindex = {} }"])})`,
      () => link(scope.between(0, chain.length - 2)),
      () =>
        `do local m = getmetatable(${some()}) or {} m.${scope.pick("__index __newindex")} = function(_, k) return (pause(k)) end end`,
      () => `${some()}.get = function(self, ...) return self.x, ... end`,
    ])();
  const [first] = chain;
  const steps = scope.several(2, 5, () =>
    replaceable(lua`${change()}\nlog(pcall(${probe}, ${first}))\n`, ""),
  );
  return lua`do
local ${chain.join(", ")} = ${chain.map(() => "{}").join(", ")}
${chain.slice(1).map((_, index) => `${link(index)} `)}
function ${chain.at(-1)}:get(...) return self[1], ... end
local function ${probe}(o) log(o.x, o[1], o.len) o${slot()} = ${scope.pick("nil 1 o.x")} return o:get(rawget(o, "x")) end
${steps}end`;
}

/** What a fast path for a library function has to notice. */
export function replacedLibrary(scope) {
  const name = scope.pick(
    "math.floor math.abs math.sqrt math.max string.byte string.sub table.insert type select ipairs pairs tostring",
  );
  const original = scope.unique("original");
  return lua`local ${original} = ${name}
${scope.chance(30) && !name.includes(".") ? "local " : ""}${name} = function(...) log("${name}") return ${original}(...) end`;
}

export function closedVariable(scope) {
  if (scope.edition < 5.4) return undefined;
  const action = scope.pick([
    'log("closed", e)',
    'log("closed", e)',
    'pause("closing", e)',
    'error("in close")',
  ]);
  const value = scope.chance(90)
    ? `setmetatable({}, { __close = function(_, e) ${action} end })`
    : scope.pick("nil false 1");
  return `local ${scope.unique("closed")} <close> = ${value}`;
}
