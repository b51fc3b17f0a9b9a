import { describe, expect, test } from "vitest";
import { projectWith, register } from "../plugin/bundlers.js";
import { executable, moonlift } from "../support/moonlift.js";
import { Debugger } from "./debugger.js";

const program = `local function area(w, h)
  local size, half = w * h, w / 2
  return size
end

local function measure(pause)
  local box = { 1, 2.0, name = "box" }
  for side = 2, 4, 2 do
    box.size = area(side, 3) + 1
    pause()
    box.name, box[1] = box.name .. "!", side
  end
  return box
end

local function run()
  measure(function() end)
  local step = coroutine.wrap(measure)
  step(coroutine.yield)
  step()
  step()
end

run()
`;
const root = projectWith({
  "box.lua": program,
  "library.lua": program.replace(/run\(\)\n$/, "return run"),
  "app.js": 'import run from "./library.lua";\nrun();',
});

describe.each([
  ["moonlift run", "box.lua", [executable, "run", "--inspect-brk=0", "box.lua"]],
  ["the Node loader", "library.lua", ["--inspect-brk=0", "--import", register, "app.js"]],
])("under %s", (_, file, words) => {
  const at = (...places) => places.map((place) => place.replace(" ", ` ${file}:`));

  const start = () => Debugger.launch(words, root);

  test("a breakpoint stops once for each pass, in and out of a coroutine", async () => {
    const client = await start();
    await client.breakAt(file, 9);
    await client.breakAt(file, 11);
    const passes = Array(4).fill(at("measure 9", "measure 11")).flat();
    expect(await client.go(...passes.map(() => "resume"), "resume")).toEqual([...passes, "the end"]);
  });

  test.each([
    ["outside a coroutine", 1],
    ["in a coroutine", 3],
  ])("steps follow Lua's statements, and locals read as Lua, %s", async (_, pass) => {
    const client = await start();
    const remove = await client.breakAt(file, 9);
    await client.go(...Array(pass).fill("resume"));
    await remove();
    expect(await client.locals()).toEqual({ pause: "function", box: '{1, 2.0, name = "box"}', side: "2" });
    expect(await client.go("stepInto", "stepOver")).toEqual(at("area 2", "area 3"));
    expect(await client.locals()).toEqual({ w: "2", h: "3", size: "6", half: "1.0" });
    expect(await client.go("stepOut", "stepOver")).toEqual(at("measure 9", "measure 10"));
    // In the coroutine, the first of these steps goes over a yield.
    const steps = await client.go("stepOver", "stepOver", "stepOver", "stepOver");
    expect(steps).toEqual(at("measure 11", "measure 8", "measure 9", "measure 10"));
    expect(await client.locals()).toMatchObject({ box: '{2, 2.0, name = "box!", size = 13}', side: "4" });
  });
});

test("--inspect-brk pauses at the first statement", async () => {
  const client = await Debugger.launch([executable, "--inspect-brk=127.0.0.1:0", "box.lua"], root);
  expect([client.place, ...(await client.go("stepOver", "stepOver", "stepOver", "stepInto"))]).toEqual([
    "main box.lua:1",
    "main box.lua:6",
    "main box.lua:16",
    "main box.lua:24",
    "run box.lua:17",
  ]);
});

test("--inspect runs without waiting, and a bad address is wrong usage", async () => {
  const { stdout, stderr } = await moonlift(["--inspect=0", "-e", "print(1)"]);
  expect(stdout).toBe("1\n");
  expect(stderr).toContain("Debugger listening on ws://127.0.0.1:");
  expect(await moonlift(["--inspect=far"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("bad option '--inspect=far'"),
  });
});
