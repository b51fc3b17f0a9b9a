// Does all that takes time, away from the page. One worker compiles as you type, and each run has another.

import { check, compile, createLua, LuaSyntaxError, safeLibraries } from "moonlift";

const filename = "main.lua";

/** An endless loop that prints would otherwise bury the page in messages, and its Stop button with it. */
const limits = { lines: 2000, characters: 200_000 };

function analyse({ source, lua }) {
  const findings = check(source, { filename, lua });
  try {
    return { findings, compiled: compile(source, { filename, lua }) };
  } catch (error) {
    const isFound = error instanceof LuaSyntaxError || findings.some(({ code }) => code === "not-lua");
    return { findings, failure: isFound ? "does not compile" : String(error) };
  }
}

function run({ source, lua }) {
  let { lines, characters } = limits;
  const print = (line) => {
    if (lines <= 0 || characters <= 0) return;
    postMessage({ line: line.slice(0, characters) });
    lines -= 1;
    characters -= line.length;
    if (lines <= 0 || characters <= 0) postMessage({ line: "(further output is not shown)" });
  };
  // This worker's console is where `io.stderr` and `warn` write.
  console.error = print;
  const start = performance.now();
  try {
    // Without `js`, a program from someone else's link can reach nothing but its output.
    createLua({ lua, print, debug: false, libraries: [...safeLibraries, "io", "debug"] }).run(source, {
      filename,
    });
    return { milliseconds: performance.now() - start };
  } catch (error) {
    const status = /^the Lua program called os\.exit\((-?\d+)\)/.exec(error.message)?.[1];
    if (status === "0") return { milliseconds: performance.now() - start };
    return { error: status ? `exit status ${status}` : error.message };
  }
}

// A last line without its end is printed in a microtask, which the `await` lets go first.
addEventListener("message", async ({ data }) => postMessage(await { analyse, run }[data.task](data)));
