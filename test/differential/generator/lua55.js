// What only Lua 5.5 has. Each rule gives nothing in another dialect.

import { joined, lua } from "./tree.js";

const only55 = (rule) => (scope) => (scope.edition >= 5.5 ? rule(scope) : undefined);

/** Each ends in `*`, so that the other rules may go on using any global. */
export const preamble = only55((scope) =>
  scope.pick([
    "global *\n",
    "global <const> log, same, pause global *\n",
    "global * global log <const>, spare\n",
  ]),
);

/** The name for the extra arguments of the function that holds a whole program. */
export const mainVarargs = only55((scope) => (scope.chance(60) ? "rest_0" : undefined));

/** It may hide a local, and shares its value with every other global of its name. So all are integers. */
const hidingGlobal = (scope) => {
  const value = scope.expression("integer");
  const name = scope.declare("integer");
  return scope.chance(50)
    ? lua`_G.${name} = nil global ${name} = ${value}`
    : lua`_G.${name} = ${value} global ${name}`;
};

/** In a loop, or a second call, the names that are not cleared are already defined. */
const definedGlobals = (scope) => {
  const sorts = scope.several(1, 3, () => scope.someSort());
  const given = sorts.map((sort) => scope.expression(sort));
  if (scope.chance(20)) {
    given.push(scope.grammar.values(scope));
    sorts.push("any", "any");
  }
  const isConstant = scope.chance(30);
  const names = sorts.map((sort) => scope.declare(sort, { name: scope.unique("global"), isConstant }));
  const clearing = scope.chance(85) ? `${names.join(", ")} = nil\n` : "";
  return lua`${clearing}global ${isConstant ? "<const> " : ""}${joined(names)} = ${joined(given)}`;
};

const constantLocals = (scope) => {
  const sorts = scope.several(1, 3, () => scope.someSort());
  const given = sorts.map((sort) => scope.expression(sort));
  return lua`local <const> ${joined(sorts.map((sort) => scope.declare(sort, { isConstant: true })))} = ${joined(given)}`;
};

const readOnlyBlock = (scope) => lua`do global <const> * log(${scope.expression(scope.someSort())}) end`;

const watchedDefinition = (scope) => `do
local log, pause = log, pause
local _ENV <const> = setmetatable({}, {
__index = function(_, k) if log(k) == "${scope.pick("p_ q_ r_")}" then return pause(${scope.pick("false nil 1")}) end end,
__newindex = function(_, k, v) pause(log(k, v)) end })
global p_, q_ = 1, 2
end`;

const closingPairs = (scope) => `for k_, v_ in pairs(setmetatable({}, { __pairs = function()
return next, { 1, 2 }, nil, setmetatable({}, { __close = function(...) log(select("#", ...), (select(2, ...))) end })
end })) do v_ = v_ * 2 log(k_, v_) ${scope.pick(["", "break", "error(nil)", "pause(v_)"])} end`;

const selfClosing = (scope) => `log(drive(function()
local c_ <close> = setmetatable({}, { __close = function(...) log(select("#", ...)) ${scope.pick(["", 'error("late")'])} end })
${scope.pick(["coroutine.close()", "pcall(coroutine.close)", "pause(1) coroutine.close((coroutine.running()))"])}
log("unreached")
end))`;

export const declaration55 = only55((scope) =>
  scope.chance(85)
    ? undefined
    : scope.choose([
        [4, hidingGlobal],
        [6, definedGlobals],
        [3, constantLocals],
        [2, readOnlyBlock],
        [1, watchedDefinition],
        [1, closingPairs],
        [1, selfClosing],
      ]),
);

/** Reads that need no table, and uses that do. `...` follows what is stored in it. */
export function varargTable(scope) {
  const name = scope.varargName;
  if (name === undefined || scope.chance(55)) return undefined;
  const key = () =>
    scope.pick([scope.expression("integer"), scope.pick(`1 2 3 0 -1 1.0 1.5 "n" "1" nil ${name}.n`)]);
  const dots = scope.owner.varargName === name ? "..." : "nil";
  return scope.choose([
    [8, () => lua`log(${name}.n, ${name}[${key()}], ${name}[${key()}], ${name}.other)`],
    [3, () => `for i_ = 1, ${name}.n do log(${name}[i_]) end`],
    // The border of a table with holes is unspecified.
    [
      1,
      () => `do local count_ = 0 for i_ = 1, 20 do if ${name}[i_] ~= nil then count_ = count_ + i_ end end
if count_ == 1 or count_ == 0 then log(#${name}) end end`,
    ],
    [2, () => lua`${name}[${scope.pick("1 2 3")}] = ${scope.expression("any")} log(${dots})`],
    [3, () => `${name}.n = ${scope.pick("0 1 2 4 1.0 -1")} log(select("#", ${dots}), (${dots}))`],
    [1, () => `contents(pairs(${name}))`],
    [1, () => `log((${dots}), (function() ${name}[1] = 7 end)(), ${dots})`],
    [1, () => `later(function() return ${name}[1], ${name}.n end)`],
  ]);
}
