// Functions and calls. A function calls only those made before it, or itself with a counter, so every call ends.

import { fits } from "./scope.js";
import { joined, lua } from "./tree.js";

const highestCost = 400;

/** A call whose first result is of the sort. */
export function call(scope, sort = "any") {
  const isWanted = ({ results, cost }) => cost * scope.weight < highestCost && fits(results[0], sort);
  const callee = scope.variable("function", isWanted);
  if (callee === undefined) return undefined;
  scope.owner.cost += callee.cost * scope.weight;
  const given = callee.parameters.map((parameter) => scope.expression(parameter));
  if (callee.depths) given.unshift(scope.pick(callee.depths));
  if (scope.chance(callee.varargName ? 80 : 25)) given.push(scope.grammar.values(scope));
  else if (callee.parameters.at(-1) === "any" && scope.chance(40)) given.pop();
  return lua`${callee.name}${callee.member ?? ""}(${joined(given)})`;
}

export function returning(scope) {
  const { results } = scope.owner;
  const given = results.map((sort) => scope.expression(sort));
  if (scope.chance(15)) given.push(scope.grammar.values(scope));
  return lua`return ${(results.length === 1 && scope.chance(30) && call(scope, results[0])) || joined(given)}`;
}

/** Gives the scope of a function's body, and its parameter list. */
export function enterFunction(scope, signature) {
  const varargName = scope.edition >= 5.5 && scope.chance(50) ? scope.unique("rest") : undefined;
  const owner = { cost: 1, isVararg: scope.chance(20) || varargName !== undefined, varargName, ...signature };
  const body = scope.inner({
    owner,
    weight: 1,
    isInLoop: false,
    labels: [],
    ...(varargName && { varargName }),
  });
  const names = owner.parameters.map((sort) => body.declare(sort));
  return [body, joined(owner.isVararg ? [...names, `...${varargName ?? ""}`] : names)];
}

function someSignature(scope) {
  const results = scope.several(scope.chance(10) ? 0 : 1, scope.chance(30) ? 3 : 1, () => scope.someSort());
  return { parameters: scope.several(0, 3, () => scope.someSort()), results };
}

export function functionDefinition(scope) {
  const name = scope.declare("pending");
  const form = scope.pick("local local local value global field method");
  const [body, parameters] = enterFunction(scope, someSignature(scope));
  const rest = lua`(${parameters})\n${body.statements(0, 3)}${returning(body)}\nend`;
  const member = { field: ".run", method: ":run" }[form];
  if (form === "global") {
    const global = scope.declare("function", { ...body.owner, name: scope.unique("global") });
    return lua`local ${name}\n${scope.edition >= 5.5 ? `${global} = nil global ` : ""}function ${global}${rest}`;
  }
  scope.declare("function", { ...body.owner, name, member });
  if (member) return lua`local ${name} = {}\nfunction ${name}${member}${rest}`;
  return form === "local" ? lua`local function ${name}${rest}` : lua`local ${name} = function${rest}`;
}

/** Deep enough to pass the count at which tail calls unwind. */
export function recursion(scope) {
  const [name, other, depth] = ["again", "other", "depth"].map((prefix) => scope.unique(prefix));
  const [body, parameters] = enterFunction(scope, someSignature(scope));
  const { owner } = body;
  const last = returning(body);
  const statements = body.statements(0, 2);
  const next = joined([
    `${depth} - 1`,
    ...owner.parameters.map((sort) => body.expression(sort)),
    ...(owner.isVararg ? ["..."] : []),
  ]);
  const callee = scope.pick([name, name, other]);
  const step = scope.chance(75) ? lua`return ${callee}(${next})` : lua`return same(${callee}(${next}))`;
  const depths = owner.cost < 5 && scope.chance(40) ? [33, 70] : [0, 1, 3];
  scope.declare("function", { ...owner, name, depths, cost: owner.cost * (depths.at(-1) + 1) });
  return lua`local ${other}
local function ${name}(${depth}${parameters.length > 0 ? ", " : ""}${parameters})
if ${depth} <= 0 then ${last} end
${statements}${step}
end
function ${other}(...) return ${name}(...) end`;
}

/** Changes a variable from inside an expression. */
export function mutator(scope) {
  const target = scope.assignable("any");
  if (target === undefined) return undefined;
  const inner = scope.with({ depth: 2, owner: { cost: 1 }, weight: 1 });
  const [value, result] = [inner.expression(target.sort), inner.expression(target.sort)];
  const name = scope.declare("function", {
    name: scope.unique("change"),
    parameters: [],
    results: [target.sort],
    cost: inner.owner.cost,
  });
  return lua`local function ${name}() ${target.name} = ${value} return ${result} end`;
}

/** A function that is run at once, by something that catches its errors or its yields. */
export function protectedBlock(scope) {
  const [body, parameters] = enterFunction(scope, someSignature(scope));
  const action = lua`function(${parameters})\n${body.statements(1, 4)}${returning(body)}\nend`;
  const given = body.owner.parameters.map((sort) => lua`, ${scope.expression(sort)}`);
  if (body.owner.varargName) given.push(lua`, ${scope.grammar.values(scope)}`);
  scope.owner.cost += body.owner.cost * scope.weight;
  const thread = scope.unique("thread");
  const forms = [
    [5, () => lua`log(pcall(${action}${given}))`],
    [5, () => lua`log(drive(${action}${given}))`],
    [
      2,
      () =>
        scope.version !== "5.1" &&
        lua`log(xpcall(${action}, function(e) log("handler", e) return e end${given}))`,
    ],
    [1, () => lua`log(pcall(coroutine.wrap(${action})${given}))`],
    [
      2,
      () => lua`local ${thread} = coroutine.create(${action})
log(coroutine.resume(${thread}${given}))
log(coroutine.status(${thread})${scope.edition >= 5.4 ? `, coroutine.close(${thread})` : ""})`,
    ],
  ];
  return scope.choose(forms);
}

/** A function that may return its error to `pcall`, and that other callers reach too. */
export function failingFunction(scope) {
  const name = scope.unique("attempt");
  const failure = () =>
    scope.pick([
      'error("failed")',
      "error(pause(v_), 2)",
      'return error(v_ .. "", 0)',
      "return v_()",
      "return pause(v_)(1)",
      `log(pcall(${name}, v_ + 3)) error()`,
      "for _ in ipairs { 1 } do error(v_) end",
    ]);
  const caller = () =>
    scope.pick([
      name,
      name,
      `function(v_) return ${name}(v_) end`,
      `function(v_) log(${name}(v_)) error("later") end`,
      `setmetatable({}, { __call = function(_, v_) return (${name}(v_)) end })`,
    ]);
  const calls = scope.several(2, 4, () => `log(pcall(${caller()}, ${scope.pick("1 2 3")}))\n`);
  return lua`do
local error = ${scope.pick("error error error log")}
local function ${name}(v_)
if v_ == 1 then ${failure()} elseif v_ == 2 then ${failure()} end
return v_
end
${calls}end`;
}
