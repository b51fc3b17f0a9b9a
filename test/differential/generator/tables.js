// One table, filled and emptied in the orders that move keys between its array and its hash part.

import { key } from "./expressions.js";
import { lua, replaceable } from "./tree.js";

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
  const steps = scope.several(2, 6, () => replaceable([step(), "\n"], ""));
  return lua`local ${table} = ${start}\n${steps}contents(pairs(${table}))`;
}
