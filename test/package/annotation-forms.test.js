// The types that TypeScript sees for each form of annotation, and for code that has none.

import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { analyseModule } from "../../src/compile.ts";
import { declarationsOf } from "../../src/package/declarations/index.ts";
import { folderWith } from "../support/moonlift.js";
import { typeCheck } from "../support/packages.js";

const helpers = `
  type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
  declare function is<Expected>(): <Found>(value: Found, ...wrong: Same<Expected, Found> extends true ? [] : [never]) => void;`;

/** Each line must compile, unless it starts with `!`, when it must not. */
async function expectTypes(source, lines) {
  const use = `import m from "./m.mjs";\n${helpers}\n${lines.replace(/^ *!/gm, "// @ts-expect-error\n")}`;
  const folder = folderWith({ "m.d.mts": declarationsOf(analyseModule(source)), "use.mts": use });
  const { stdout } = await typeCheck(["use.mts"], folder);
  expect(stdout.replace(/^use\.mts\((\d+),\d+\)/gm, (_, line) => use.split("\n")[line - 1])).toBe("");
}

test.concurrent("the forms that LuaLS accepts", () =>
  expectTypes(
    readFileSync(new URL("annotation-forms.lua", import.meta.url)),
    `is<"ok" | "bad">()(m.retAlt("r"));
    m.fieldAlt({ mode: "fast", n: 1 });
    !m.fieldAlt({ mode: "other", n: 1 });
    m.multiline({ a: "x" });
    !m.multiline({ b: 1 });
    m.genericFun((x) => x);
    !m.genericFun(() => 1);
    m.parenReturns((a) => a > 1);
    !m.parenReturns(() => "text");
    is<[boolean, string | undefined]>()(m.named.all());
    is<[number]>()(m.descComma2.all());
    is<number[]>()(m.dots.all());
    m.spaceOpt();
    !m.blockStyle("1");
    is<number>()(m.Vec(1).x);
    !m.Vec("1");
    !m.Vec(1)(1);
    m.enum(m.Colour.red, "up");
    !m.enum(3, "up");
    !m.enum(1, "left");
    is<number | undefined>()(m.limit);
    is<string[]>()(m.cast);
    is<string>()(m.b);
    m.esc("a'b"), m.esc("c\\n"), m.esc("long");
    is<Promise<boolean>>()(m.typed.async(1, new Uint8Array()));
    m.cb((error) => is<string | undefined>()(error));
    m.tuple(["a"]);`,
  ));

test.concurrent("types over several lines, and in long comments", () =>
  expectTypes(
    `local M = {}
    --[[ Waits.
      @param options {
        delay: number, -- in seconds
        retry?: { times: integer }
        done: fun(
          ok: boolean
        ): (string, integer)
      }
      @return "a" |
        "b"
    ]]
    function M.wait(options) end
    ---@type
    ---| "x" # one
    ---| "y"
    M.axis = nil or "x"
    ---@param broken { a: string
    ---@param next integer
    function M.unfinished(broken, next) end
    ---@class Matcher
    ---@overload fun(text: string): boolean
    ---@return Matcher
    function M.matcher() end
    ---@return (integer, string)
    function M.pair() end
    ---@return (integer | string)[]
    function M.list() end
    ---@enum Flag
    M.Flag = { none = -1, read = 1 << 2, [1] = "one" }
    return M`,
    `is<"a" | "b">()(m.wait({ delay: 1, done: (ok) => (is<boolean>()(ok), "") }));
    !m.wait({ delay: 1, retry: {}, done: () => "" });
    is<"x" | "y">()(m.axis);
    !m.unfinished(1, "2");
    is<boolean>()(m.matcher()("a"));
    is<[number, string]>()(m.pair.all());
    is<(number | string)[]>()(m.list());
    is<-1>()(m.Flag.none);`,
  ));

test.concurrent("constructors and parameters without annotations", () =>
  expectTypes(
    `local M = {}
    local Stack = {}
    Stack.__index = Stack
    function Stack:push(item) self.last = item return self end
    function Stack:copy() return M.stack() end
    function M.stack(size) size = size or 8 return setmetatable({ size = size }, Stack) end
    function M.maybe(text) if not text then return nil, "no" end return M.stack(#text) end
    function M.either(flag) if flag then return M.stack() end return flag end

    local Bounded = setmetatable({}, { __index = Stack })
    local meta = { __index = Bounded }
    function Bounded:isFull() return false end
    function M.bounded() local made = {} made.limit = 1 setmetatable(made, meta) return made end

    M.Account = { balance = 0 }
    function M.Account:new(o) o = o or {} setmetatable(o, self) self.__index = self return o end
    function M.Account:close() end

    M.Point = setmetatable({}, { __call = function(class, x) return class.new(x) end })
    M.Point.__index = M.Point
    function M.Point.new(x) local self = setmetatable({}, M.Point) self.x = x return self end
    function M.Point:norm() end

    M.Object = {}
    M.Object.__index = M.Object
    function M.Object:extend() return setmetatable({}, self) end
    function M.Object:__call(...) return setmetatable({}, self) end

    function M.scale(point, factor, label) factor = factor or 2 print(point.x * factor, label) end
    function M.guarded(point) if point == nil then return end return point.x end
    ---@param step integer
    function M.count(step) if step == nil then step = 1 end end
    local function loop() return loop() end
    M.loop = loop
    return M`,
    `m.stack().push(1).copy().push(m.stack(2).size).last;
    !m.stack().absent;
    m.maybe("a")?.push(1);
    !m.maybe("a").push(1);
    is<any>()(m.either(true));
    m.bounded().push(m.bounded().limit).isFull();
    !m.stack().isFull();
    is<void>()(m.Account.new({ owner: "a" }).close());
    m.Account.new().owner;
    is<void>()(m.Point(1).norm());
    !m.Point.new(1).y;
    m.Object.extend()(1, 2);
    !m.stack()();
    m.scale({});
    !m.scale();
    m.guarded(), m.count();
    is<any>()(m.loop());`,
  ));
