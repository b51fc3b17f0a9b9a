// The functions of the os library that concern files, commands and the process.

import type { Site } from "../../calls/sites.ts";
import { fail } from "../../errors/errors.ts";
import type { System } from "../../host/host.ts";
import { systemOf } from "../../host/no-system.ts";
import { attempt } from "../../host/system-failure.ts";
import { current } from "../../state.ts";
import { type LuaValue, type Results, truthy } from "../../values/values.ts";
import { Arguments } from "../arguments.ts";
import { outcome, succeeds, terminationResults } from "../io/outcome.ts";

function system(): System {
  return systemOf(current.state.host);
}

export function execute(_site: Site, command: LuaValue): Results {
  const { edition, host } = current.state;
  if (command === undefined)
    return edition < 5.2 ? Number(host.system !== undefined) : host.system !== undefined;
  const text = new Arguments("os.execute", arguments).string(1);
  return outcome(() => {
    const termination = system().execute(text);
    if (edition >= 5.2) return terminationResults(termination);
    // 5.1 gives the status as `wait` encodes it.
    return termination.cause === "exit" ? termination.code << 8 : termination.code;
  });
}

export function exit(_site: Site, code: LuaValue, closing: LuaValue): Results {
  const isOldest = current.state.version === "5.1";
  const status =
    typeof code === "boolean" && !isOldest ? Number(!code) : new Arguments("os.exit", arguments).index(1, 0);
  return system().exit(status & 0xff, truthy(closing) && !isOldest);
}

export function getenv(_site: Site): Results {
  return system().variable(new Arguments("os.getenv", arguments).string(1));
}

export function remove(_site: Site): Results {
  const name = new Arguments("os.remove", arguments).string(1);
  return succeeds(() => system().remove(name), name);
}

export function rename(_site: Site): Results {
  const args = new Arguments("os.rename", arguments);
  const [from, to] = [args.string(1), args.string(2)];
  return succeeds(() => system().rename(from, to), current.state.edition < 5.2 ? from : undefined);
}

/** The only locale is C. */
export function setlocale(_site: Site): Results {
  const args = new Arguments("os.setlocale", arguments);
  const locale = args.string(1, "");
  args.option(2, ["all", "collate", "ctype", "monetary", "numeric", "time"], "all");
  return ["", "C", "POSIX"].includes(locale) ? "C" : undefined;
}

export function tmpname(site: Site): Results {
  const name = attempt(() => system().createTemporary());
  return typeof name === "string" ? name : fail(site, "unable to generate a unique filename");
}
