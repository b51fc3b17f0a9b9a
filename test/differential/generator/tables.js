// One table, filled and emptied in the orders that move keys between its array, its hash part and its properties.

import { key } from "./expressions.js";
import { lua, replaceable } from "./tree.js";

/** Keys that come in no order, and enough of them to make a dictionary. */
function scatter(scope, table) {
  const count = scope.pick([3, 5, 8, 13, 40, 90]);
  const number = `i * ${scope.pick([3, 5, 7, 11])} % ${count + scope.pick([1, 2, 9])} - ${scope.pick([0, 0, 1])}`;
  const name = scope.pick([
    number,
    number,
    `"k" .. ${number}`,
    `"k" .. ${number}`,
    `(${number}) * 2 ^ 33`,
    "{}",
  ]);
  const value = scope.pick(["i", "i", "i", "nil", "i % 3 > 0 and i or nil"]);
  return `for i = 1, ${count} do ${table}[${name}] = ${value} end`;
}

/** Counts the visits to each key while it does what a traversal allows. Nothing depends on their order. */
function traversal(scope, table) {
  const actions = scope.several(1, 3, () =>
    scope.pick([
      `if rawget(${table}, k) then ${table}[k] = type(v) == "number" and v * 10 or v end`,
      `if v ~= 2 then ${table}[k] = nil end`,
      `local _ = #${table}`,
      `local _ = next(${table}, k), next(${table})`,
      `for _ in pairs(${table}) do end`,
      `local inner = next(${table}) while inner ~= nil do inner = next(${table}, inner) end`,
      `local _ = ${table}.k1, ${table}.absent`,
    ]),
  );
  const body = `visits[k] = (visits[k] or 0) + 1 ${actions.join(" ")}`;
  const loop = scope.pick([
    `for k, v in pairs(${table}) do ${body} end`,
    `local k, v = next(${table}) while k ~= nil do ${body} k, v = next(${table}, k) end`,
  ]);
  return `do local visits = {} ${loop} contents(pairs(visits)) end`;
}

export function tableWorkout(scope) {
  const table = scope.unique("table");
  const value = () => scope.with({ depth: 1 }).expression(scope.pick("integer float any"));
  const range = () =>
    scope.pick(["1, 9", "0, 6", "9, 1, -1", "20, 0, -1", "2, 16, 2", "-2, 2", "1.0, 4", "0.5, 3, 0.5"]);
  const step = () =>
    scope.pick([
      () =>
        `for i = ${range()} do ${table}[i] = ${scope.pick(["i", "i / 2", "nil", "false", `${table}[i - 1]`])} end`,
      () => `for i = ${range()} do ${table}["k" .. i] = ${scope.pick("i nil")} end`,
      () => lua`${table}[${key(scope)}] = ${value()}`,
      () => lua`${table}[${key(scope)}], ${table}[${key(scope)}] = ${value()}, nil`,
      () => lua`rawset(${table}, ${key(scope)}, (${value()}))`,
      () => lua`log(${table}[${key(scope)}], rawget(${table}, ${key(scope)}))`,
      () =>
        `for k, v in ${scope.pick([`pairs(${table})`, `next, ${table}`])} do if v ~= 2 then ${table}[k] = ${scope.pick("nil 0")} end end`,
      () => `while next(${table}) ~= nil do ${table}[next(${table})] = nil end`,
      () => `setmetatable(${table}, { __newindex = function(t, k, v) rawset(t, k, v and 7) end })`,
      () => scatter(scope, table),
      () => scatter(scope, table),
      () => traversal(scope, table),
      () => traversal(scope, table),
      () =>
        `${table}.k${scope.pick([1, 2, 70])} = ${scope.pick("nil 5")} log(${table}.k1, ${table}["k" .. 2])`,
      () => `contents(ipairs(${table}))`,
      () => `contents(function(t, k) return next(t, k) end, ${table})`,
    ])();
  const start = scope.pick([
    "{}",
    "{ 1, 2, 3 }",
    "{ nil, 2 }",
    "{ [1] = 1, [2.0] = 2, x = 3 }",
    '{ [2] = "key", 1, 2 }',
  ]);
  const steps = scope.several(2, 8, () => replaceable([step(), "\n"], ""));
  return lua`local ${table} = ${start}\n${steps}contents(pairs(${table}))`;
}
