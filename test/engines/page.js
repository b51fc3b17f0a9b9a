// What runs in the browser: each program in a state of its own, with the files of its folder to read.

import { byteArray } from "../../runtime/host/bytes.ts";
import { systemOf } from "../../runtime/host/no-system.ts";
import { SystemFailure } from "../../runtime/host/system-failure.ts";
import { Writer } from "../../runtime/host/writer.ts";
import { createLua, safeLibraries } from "../../src/index.ts";

function openIn(files, name) {
  const pieces = [files[name.replace(/^\.\//, "")]];
  const isFolder = Object.keys(files).some((path) => path.startsWith(`${name}/`));
  if (pieces[0] === undefined && !isFolder) throw new SystemFailure(2, "No such file or directory");
  const read = () => {
    if (isFolder) throw new SystemFailure(21, "Is a directory");
    return pieces.pop() ?? "";
  };
  return { read, close() {} };
}

export function runProgram({ lua, file }, files) {
  let output = "";
  const stdout = new Writer((bytes) => {
    output += bytes;
  }, "no");
  const system = { ...systemOf({}), open: (name) => openIn(files, name) };
  const host = { stdout, stderr: new Writer(() => {}, "no"), system };
  try {
    const state = createLua({ lua, host, libraries: [...safeLibraries, "io", "debug"] });
    state.run(byteArray(files[file]), { filename: file });
    return { output };
  } catch (error) {
    // The test runner would take these addresses for files of its own.
    return { output, stack: error.stack.replaceAll("http://", "") };
  }
}
