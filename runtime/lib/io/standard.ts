// The three standard files of a state, which start as its default input and output.

import { systemOf } from "../../host/no-system.ts";
import type { State } from "../../state.ts";
import { fieldsOf } from "../../tables/table.ts";
import { File } from "./file.ts";
import { fileMetatable } from "./methods.ts";

type StandardFiles = Record<"stdin" | "stdout" | "stderr", File>;

/** Made on first use, so that a bundle can take `io.write` without opening the whole library. */
export function standardFiles(state: State): StandardFiles {
  return state.part(openStandardFiles);
}

function openStandardFiles(state: State): StandardFiles {
  const system = systemOf(state.host);
  const [stdin, stdout, stderr] = [undefined, state.host.stdout, state.host.stderr].map(
    (writer, descriptor) => {
      const reader = writer ? undefined : system.stdin;
      const file = new File(fileMetatable(state), system.standardDevice(descriptor), reader, writer);
      file.isStandard = true;
      return file;
    },
  );
  Object.assign(fieldsOf(state.registry), { _IO_input: stdin, _IO_output: stdout });
  return { stdin, stdout, stderr };
}
