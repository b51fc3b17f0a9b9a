// Runs the script of a package that was built with `--bin`.

import { LuaError } from "../interop/index.ts";
import { importScript, type LuaDefinition } from "../modules/linking.ts";
import * as uses from "../uses.ts";
import { mappedTraceback } from "./mapped-traceback.ts";
import { flushAll } from "./writer.ts";

export async function runCommand(definition: LuaDefinition, name: string): Promise<void> {
  try {
    const main = importScript(definition);
    // A call that can await runs in generators, which is slower.
    await (uses.awaiting ? main.async : main)(...process.argv.slice(2));
  } catch (error) {
    if (!(error instanceof LuaError)) throw error;
    flushAll();
    console.error(`${name}: ${error.message}${mappedTraceback(error.stack ?? "", import.meta.url)}`);
    process.exitCode = 1;
  }
}
