// The `--lua` option, which every command takes.

import { Option } from "commander";
import { luaVersions } from "../../runtime/versions.ts";

export function luaOption(): Option {
  return new Option("--lua <version>", "the dialect of Lua").choices(luaVersions).default("5.4");
}
