// Loops and jumps. A loop that might not end counts its passes.

import { matches } from "./strings.js";
import { joined, lua, replaceable } from "./tree.js";

/** Gives a counter's declaration, and the statement that leaves the loop. */
function limit(scope) {
  const passes = scope.unique("passes");
  return [`local ${passes} = 0\n`, `${passes} = ${passes} + 1 if ${passes} > 4 then break end\n`];
}

/** Sometimes with the `goto continue` idiom. */
function bodyOf(body) {
  if (!body.hasGoto || body.chance(75)) return body.statements(1, 3);
  const name = body.unique("continue");
  body.labels = [...body.labels, { name }];
  // 5.4 can leave an upvalue open when a jump to the end of a block passes a `local`.
  const statements = body.statements(1, 3);
  return lua`${body.edition >= 5.4 ? lua`do\n${statements}end\n` : statements}::${name}::\n`;
}

/** With a step of 0 and a limit below every integer, 5.3 counts from 0 whatever the start. */
function anyLimit(scope) {
  const value = lua`tame(${scope.expression("number")})`;
  return scope.edition === 5.3 ? lua`math.max(${value}, -2 ^ 62)` : value;
}

const fixedRanges = {
  integer: ["1, 3", "0, 3", "3, 1, -1", "1, 10, 4", "-1, 1", "1, 2.5", "2, -2, -2", "1, 0"],
  float: ["0, 1, 0.5", "1.0, 3", "1, -1, -1.0", "0.5, 4, 2", "2, 2.5, 0.25", "3.0, 1, -1"],
};

export function numericLoop(scope) {
  const body = scope.loop();
  const fixed = scope.chance(50) ? "integer" : scope.chance(20) && "float";
  if (fixed) {
    const range = scope.pick(fixedRanges[fixed]);
    const name = body.declare(fixed, { isConstant: scope.edition >= 5.5 });
    return lua`for ${name} = ${range} do\n${fixed === "float" ? `log(${name})\n` : ""}${bodyOf(body)}end`;
  }
  const sort = scope.pick("integer integer float number");
  // From NaN, 5.4 makes one pass that its manual does not allow. Near the ends of the integers, 5.3 wraps around.
  // Older versions round there.
  const bound = () => {
    const value = scope.expression(sort);
    if (scope.edition < 5.3) return lua`tame(math.fmod(${value}, 2 ^ 50))`;
    if (scope.edition === 5.3) return lua`(${value} ${sort === "float" ? "" : "// 16"})`;
    return sort === "integer" ? value : lua`tame(${value})`;
  };
  const from = bound();
  const to = scope.chance(40)
    ? lua`${from} + ${scope.between(-1, 3)}`
    : scope.pick([scope.expression("integer"), anyLimit(scope)]);
  const step = scope.pick(["", "", ", -1", ", 2", lua`, ${bound()}${scope.version === "jit" ? " + 0" : ""}`]);
  const [counter, check] = limit(scope);
  const name = body.declare(sort, { isConstant: scope.edition >= 5.5 });
  return lua`${counter}for ${name} = ${from}, ${to}${step} do\n${check}log(${name})\n${bodyOf(body)}end`;
}

export function conditionalLoop(scope) {
  const body = scope.loop();
  const [counter, check] = limit(scope);
  if (scope.chance(50)) return lua`${counter}while ${body.expression("any")} do\n${check}${bodyOf(body)}end`;
  const name = scope.hasGoto && scope.chance(30) && scope.unique("continue");
  const first = body.statements(1, 2);
  const rest = name ? lua`do\n${body.block({ labels: [...body.labels, { name }] })}end\n::${name}::\n` : "";
  return lua`${counter}repeat\n${check}${first}${rest}until ${body.expression("boolean")}`;
}

const counting = (scope) =>
  `function(last, i) if i < last then return ${scope.pick("same pause")}(i + 1, i / 2) end end, 3, 0`;

/** 5.4.4 forgets the closing value when a `break` also has upvalues to close, so a loop has one or the other. */
export function closingLoop(scope) {
  if (scope.edition < 5.4) return undefined;
  const body = scope.loop().with({ isInLoop: false });
  const name = body.declare("integer", { isConstant: true });
  const closer = 'setmetatable({}, { __close = function(_, e) pause("done", e) end })';
  const statements = scope.chance(25) ? `if ${name} == 2 then break end\n` : bodyOf(body);
  return lua`for ${name} in ${counting(scope)}, ${closer} do\n${statements}end`;
}

export function genericLoop(scope) {
  const [sorts, source] = scope.pick([
    () => [["integer", "integer"], lua`ipairs(${scope.expression("list")})`],
    () => [
      ["integer", "integer"],
      lua`${scope.pick(["pairs", "next, "])}{ ${joined(scope.several(0, 3, () => scope.expression("integer")))} }`,
    ],
    () => [["any", "any"], matches(scope)],
    () => [["integer", "float", "any"], counting(scope)],
    () => [
      ["integer", "any"],
      "coroutine.wrap(function() for i = 1, 3 do coroutine.yield(i, i * 1.0) end end)",
    ],
  ])();
  const body = scope.loop();
  const [counter, check] = limit(scope);
  const names = sorts.slice(0, scope.between(1, 3)).map((sort) => body.declare(sort, { isConstant: true }));
  return lua`${counter}for ${joined(names)} in ${source} do\n${check}${bodyOf(body)}end`;
}

export function branches(scope) {
  const clause = () => lua`${scope.expression(scope.pick("boolean boolean any"))} then\n${scope.block()}`;
  const subject = scope.chance(3) && scope.variable("integer")?.name;
  const many = subject
    ? Array.from({ length: 42 }, (_, index) => `elseif ${subject} % 50 == ${index} then log(${index})\n`)
    : "";
  const more = scope.several(0, 1, () => replaceable(lua`elseif ${clause()}`, ""));
  return lua`if ${clause()}${many}${more}${scope.chance(50) ? lua`else\n${scope.block()}` : ""}end`;
}

export function jump(scope) {
  const label = scope.pick(scope.labels);
  if (label === undefined) return undefined;
  const condition = scope.chance(50) ? "true" : scope.expression("boolean");
  if (label.guard === undefined) return lua`if ${condition} then goto ${label.name} end`;
  return lua`if ${label.guard} < 3 and ${condition} then ${label.guard} = ${label.guard} + 1 goto ${label.name} end`;
}

/** Labels with jumps among them in every direction. A jump cannot go forward past a `local`, but to the very end. */
export function labelledBlock(scope) {
  if (!scope.hasGoto) return undefined;
  const guard = scope.unique("jumps");
  const body = scope.inner({ weight: scope.weight * 4 });
  const steps = scope.several(2, 6, () => ({ name: scope.unique("label"), declares: scope.chance(20) }));
  const end = { name: scope.unique("finish") };
  const parts = steps.map(({ name, declares }, index) => {
    const local = declares
      ? lua`local ${scope.unique("fresh")} = ${guard} later(function() return fresh_${scope.program.serial} end)\n`
      : "";
    const barrier = steps.findIndex((step, at) => at > index && step.declares);
    const ahead = steps.slice(index + 1, barrier < 0 ? undefined : barrier + 1);
    const behind = steps.slice(0, index + 1).map((step) => ({ name: step.name, guard }));
    body.labels = [...scope.labels, ...behind, ...ahead, ...ahead, end];
    const inner = scope.chance(40) ? lua`do\n${body.block({ room: body.room })}end\n` : "";
    const jumps = scope.several(0, 2, () => replaceable([jump(body.with({ depth: 2 })), "\n"], ""));
    return lua`::${name}::\n${local}log("${name}")\n${inner}${jumps}`;
  });
  body.labels = [...steps.slice(0, steps.findIndex((step) => step.declares) + 1 || undefined), end];
  return lua`local ${guard} = 0\ndo\n${scope.chance(50) ? [jump(body), "\n"] : ""}${parts}::${end.name}::\nend`;
}
