// Statements.

import {
  branches,
  closingLoop,
  conditionalLoop,
  genericLoop,
  jump,
  labelledBlock,
  numericLoop,
} from "./control.js";
import { field, key, values } from "./expressions.js";
import {
  call,
  failingFunction,
  functionDefinition,
  mutator,
  protectedBlock,
  recursion,
  returning,
} from "./functions.js";
import { declaration55, varargTable } from "./lua55.js";
import { carries, changingVariables } from "./narrowing.js";
import { accumulation, hashRounds } from "./numbers.js";
import { closedVariable, inheritance, objectDefinition, replacedLibrary } from "./objects.js";
import { tableWorkout } from "./tables.js";
import { joined, lua } from "./tree.js";

export function declaration(scope) {
  const sorts = scope.several(1, scope.chance(25) ? 3 : 1, () => scope.someSort());
  const given = sorts.map((sort) => scope.expression(sort));
  if (scope.chance(15)) {
    if (scope.chance(70)) given.push(values(scope));
    sorts.push(...scope.several(0, 2, () => "any"));
  }
  const names = sorts.map((sort) => {
    const isConstant = scope.edition >= 5.4 && scope.chance(12);
    return scope.declare(sort, { isConstant }) + (isConstant ? " <const>" : "");
  });
  return lua`local ${joined(names)} = ${joined(given)}`;
}

function globalDeclaration(scope) {
  const sort = scope.someSort();
  const value = scope.expression(sort);
  return lua`${scope.declare(sort, { name: scope.unique("global") })} = ${value}`;
}

/** Gives a place, and the sort of value that it may be given. */
function place(scope) {
  const sort = scope.pick("integer float string any");
  const table = scope.variable(scope.pick("record record object"));
  const variable = scope.assignable("any");
  const choices = [
    variable && [variable.name, variable.sort],
    variable && [variable.name, variable.sort],
    field(scope, sort) && [field(scope, sort), sort],
    table && [lua`${table.name}[${key(scope)}]`, "any"],
  ];
  return scope.pick(choices.filter(Boolean)) ?? ["spare", "any"];
}

function assignment(scope) {
  const places = scope.several(1, scope.chance(30) ? 3 : 1, () => place(scope));
  const given = places.map(([, sort]) => scope.expression(sort));
  if (places.at(-1)[1] === "any" && scope.chance(30)) given.splice(-1, 1, values(scope));
  else if (scope.chance(5)) given.push(values(scope));
  return lua`${joined(places.map(([target]) => target))} = ${joined(given)}`;
}

/** Counters and accumulators, whose kinds depend on themselves. */
function update(scope) {
  const variable = scope.assignable("number");
  if (variable === undefined) return undefined;
  const { name, sort } = variable;
  const amount = scope.chance(50)
    ? scope.pick("1 1 2 4 5 1000003")
    : scope.with({ depth: 2 }).expression(sort);
  return lua`${name} = ${name} ${scope.pick(sort === "integer" ? "+ + - *" : "+ - * /")} ${amount}`;
}

function listEdit(scope) {
  const list = scope.variable("list")?.name;
  if (list === undefined) return undefined;
  // The value comes first, since making it may change the list.
  const edit = scope.pick([
    `${list}[#${list} + 1] = item_`,
    `table.insert(${list}, item_)`,
    `table.insert(${list}, 1, item_)`,
    `log((table.remove(${list})))`,
    `${list}[1] = item_`,
    `if #${list} > 0 then ${list}[#${list}] = nil end`,
    `table.sort(${list}${scope.pick(["", ", function(p, q) return p > q end"])})`,
  ]);
  return lua`do local item_ = ${scope.expression("integer")} ${edit} log(#${list}, ${list}[1], ${list}[#${list}]) end`;
}

function raising(scope) {
  const failure = scope.pick([
    () => lua`error(${scope.expression("string")}${scope.pick(["", "", ", 0", ", 1", ", 2"])})`,
    () => lua`error(${scope.pick("{} nil true")})`,
    () => lua`assert(${scope.expression("any")}${scope.pick(["", ', "message"'])})`,
    () =>
      `${scope.variable(scope.pick("number boolean"))?.name ?? "missing"}${scope.pick(["()", ".x = 1", ":method()", ".x.y()"])}`,
    () =>
      `${scope.variable("record")?.name ?? "math"}${scope.pick([".missing()", ".missing.x = 1", ":missing()", "[nil] = 1", "[0/0] = 1"])}`,
    () => lua`${scope.pick("math.floor string.rep setmetatable ipairs")}(${scope.pick(["nil", "true"])})`,
  ])();
  return scope.chance(35) && lua`if ${scope.expression("boolean")} then ${failure} end`;
}

function environment(scope) {
  const table = "setmetatable({ spare = 1 }, { __index = _G, __newindex = _G })";
  return scope.edition < 5.2 ? undefined : lua`do local _ENV = ${table}\n${scope.block()}end`;
}

export const showVariables = (scope) =>
  `log(${scope.variables
    .filter(({ sort }) => sort !== "function")
    .map(({ name }) => name)
    .join(", ")})`;

const simple = [
  [16, declaration],
  [2, globalDeclaration],
  [3, (scope) => `local ${scope.declare(scope.pick("optional optional any"))}`],
  [14, assignment],
  [10, update],
  [20, (scope) => lua`log(${joined(scope.several(1, 2, () => scope.expression(scope.someSort())))})`],
  [5, (scope) => lua`log(${values(scope)})`],
  [4, showVariables],
  [5, (scope) => call(scope)],
  [3, listEdit],
  [3, mutator],
  [3, (scope) => `later(function() return ${scope.variable("any")?.name} end)`],
  [2, (scope) => lua`pause(${scope.expression("any")})`],
  [4, raising],
  [3, closedVariable],
  [1, replacedLibrary],
  [6, jump],
  [3, (scope) => scope.isInLoop && lua`if ${scope.expression("boolean")} then break end`],
  [2, (scope) => scope.room < 3 && lua`if ${scope.expression("boolean")} then ${returning(scope)} end`],
];

const compound = [
  [10, numericLoop],
  [4, conditionalLoop],
  [5, genericLoop],
  [2, closingLoop],
  [6, branches],
  [5, labelledBlock],
  [2, (scope) => lua`do\n${scope.block()}end`],
  [1, environment],
  [10, (scope) => withFirstCall(scope, functionDefinition(scope))],
  [4, (scope) => withFirstCall(scope, recursion(scope))],
  [12, protectedBlock],
  [5, objectDefinition],
  [2, inheritance],
  [4, tableWorkout],
  [4, hashRounds],
  [4, accumulation],
  [8, changingVariables],
  [2, carries],
  [2, failingFunction],
];

function withFirstCall(scope, definition) {
  return lua`${definition}\nlog(${call(scope) ?? ""})`;
}

export function statement(scope) {
  const mayNest = scope.program.statementsLeft-- > 0 && scope.room > 0;
  const own = varargTable(scope) ?? declaration55(scope);
  if (own) return own;
  return scope.choose(mayNest && scope.chance(55) ? compound : simple);
}
