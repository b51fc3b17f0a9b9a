// A sandbox has the additions of 5.5 and LuaJIT, and its limits hold for them.

import { expect, test } from "vitest";
import { createLua } from "../../src/index.ts";

const run = (source, options) => createLua(options).run(source);

test("a boxed integer comes back from JavaScript as it left", () => {
  const lua = createLua({ lua: "jit", globals: { same: (value) => value } });
  expect(lua.run("return tostring(same(0xffffffffffffffffULL) - 1)")).toBe("18446744073709551614ULL");
});

test.for([
  ["local b, s = buffer.new(), ('x'):rep(1000) while true do b:put(s) end"],
  ["local t = { ('x'):rep(1e4) } for _ = 1, 12 do t = { t, t } end buffer.encode(t)"],
  ["local bytes = buffer.encode { {}, {}, {} } while true do buffer.decode(bytes) end"],
])("the limit on bytes stops `%s`", ([source]) => {
  const limited = () => run(`local buffer = require "string.buffer" ${source}`, { lua: "jit", bytes: 1e6 });
  expect(limited).toThrow(expect.objectContaining({ limit: "bytes" }));
});

test("a vararg table that is only read is never made", () => {
  const calling = (body) => () =>
    run(`local function f(...rest) ${body} end for _ = 1, 1e5 do f(1, 2) end`, { lua: "5.5", bytes: 1e5 });
  expect(calling("return rest[1], rest.n, #rest")).not.toThrow();
  expect(calling("return rest")).toThrow(expect.objectContaining({ limit: "bytes" }));
});
