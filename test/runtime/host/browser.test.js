// The host for browsers prints whole lines to the console, and has no files.

import { afterEach, expect, test, vi } from "vitest";
import { nativeSite } from "../../../runtime/calls/sites.ts";
import { browserHost } from "../../../runtime/host/browser.ts";
import { openLibraries } from "../../../runtime/lib/index.ts";
import { createState } from "../../../runtime/lib/library.ts";
import { loadChunk } from "../../../runtime/loading/loader.ts";
import { current } from "../../../runtime/state.ts";
import { chunkCompiler } from "../../../src/chunk-compiler.ts";

function run(source, lua = "5.4") {
  current.state = Object.assign(createState(lua), { host: browserHost(), compiler: chunkCompiler });
  openLibraries(current.state);
  return loadChunk(source, "=test", current.state.globals)(nativeSite);
}

afterEach(() => vi.restoreAllMocks());

test("joins the pieces of a line, even within a character", async () => {
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  run(String.raw`io.write("caf\xc3") print("\xa9", 1) io.write("two\nunfinished")`);
  expect(log.mock.calls).toEqual([["café\t1"], ["two"]]);
  await Promise.resolve();
  expect(log).toHaveBeenLastCalledWith("unfinished");
});

test("says why a file cannot be opened", () => {
  expect(run('return io.open("a.txt")')).toEqual([
    undefined,
    "a.txt: this host has no files or processes",
    38,
  ]);
});

test("refuses the FFI each time that it is asked for", () => {
  expect(run('pcall(require, "ffi") return pcall(require, "ffi")', "jit")).toEqual([
    false,
    expect.stringContaining("not supported"),
  ]);
});
