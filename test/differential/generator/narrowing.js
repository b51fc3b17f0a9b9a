// Variables whose type changes under tests, loops, jumps and closures, which could fool kinds that follow the flow.

import { lua, replaceable } from "./tree.js";

const samples = [
  "nil",
  "false",
  "true",
  "1",
  "7",
  "2.5",
  "3.0",
  '"4"',
  '"text"',
  "{ x = 1 }",
  "{ 5, length = 2 }",
];
const typeNames = "nil boolean number string table";

/** Each use goes wrong in its own way if the compiler takes the value for what it is not. */
const uses = [
  "# + 1",
  "# * 2.0",
  '# .. "!" .. 1',
  "#.x",
  "#.length",
  "#[1]",
  "-#",
  "# < 3",
  "# == 1",
  "not #",
  "# or 0",
];

export function changingVariables(outer) {
  const scope = outer.inner();
  const names = [scope.unique("shifty"), scope.unique("shifty")];
  const name = () => scope.pick(names);
  const sample = () => (scope.chance(25) ? `same(${scope.pick(samples)})` : scope.pick(samples));
  const shown = (variable) => `type(${variable}) == "table" or ${variable}`;
  const test = (depth = 1) =>
    scope.pick([
      name,
      () => `not ${name()}`,
      () => `${name()} ${scope.pick("== ~=")} ${scope.pick(["nil", '"text"', "1"])}`,
      () => `type(${name()}) ${scope.pick("== ~=")} "${scope.pick(typeNames)}"`,
      () => (depth > 0 ? `(${test(depth - 1)} ${scope.pick("and or")} ${test(depth - 1)})` : name()),
    ])();
  const steps = (depth) => scope.several(1, 3, () => replaceable([step(depth), "\n"], ""));
  const jump = (depth) => {
    const label = scope.unique("over");
    return lua`do if ${test()} then goto ${label} end\n${steps(depth)}::${label}:: end`;
  };
  const simple = [
    () => `${name()} = ${sample()}`,
    () => `${names.join(", ")} = ${name()}, ${scope.pick([name, sample])()}`,
    () => `${name()} = ${name()} or ${sample()}`,
    () => `log(${shown(name())})`,
    () => `do local used = ${scope.pick(uses).replace("#", name())} log(${shown("used")}) end`,
    () => scope.chance(30) && `do local function change() ${name()} = ${sample()} end change() end`,
  ];
  const nested = [
    (depth) => lua`if ${test()} then\n${steps(depth)}else\n${steps(depth)}end`,
    (depth) => lua`if ${test()} then\n${steps(depth)}elseif ${test()} then\n${steps(depth)}end`,
    (depth) => lua`for _ = 1, 2 do\n${steps(depth)}if ${test()} then break end\n${steps(depth)}end`,
    () => `if ${test()} then ${scope.pick(["return", 'error("stop", 0)'])} end`,
    (depth) => scope.hasGoto && jump(depth),
  ];
  const step = (depth) =>
    (depth > 0 && scope.chance(50) ? scope.pick(nested)(depth - 1) : scope.pick(simple)()) || "";
  const body = lua`local ${names[1]} = ${sample()}\n${steps(2)}${steps(2)}`;
  return lua`log(pcall(function(${names[0]})\n${body}end, ${sample()}))`;
}

/** Arithmetic on the words of a big number, whose size is in variables. */
export function carries(scope) {
  if (!scope.hasIntegers) return undefined;
  const word = () => scope.pick("0 1 255 0xffffffff 0x80000001 0x1fffffffffffff -1 -77 2.0 math.mininteger");
  const bits = scope.pick("0 7 8 24 31 32 33 52 63 64 -3");
  return `log(pcall(function(bits, mask, left, right)
local carry = 0
for i = 1, #left do
local product = left[i] * right[i]
local sum = left[i] + (product & mask) + carry
carry = sum >> bits
log(sum & mask, carry, product >> bits, ((left[i] << 1) | (right[i] >> bits)) & mask, product ~= 0)
end
end, ${bits}, (1 << ${bits}) - 1, { ${word()}, ${word()} }, { ${word()}, ${word()} }))`;
}
