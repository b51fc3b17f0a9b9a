// Stands in for the system of a host that has none: the clock runs, and every file operation fails.

import type { Device, Host, System } from "./host.ts";
import { Reader } from "./reader.ts";
import { SystemFailure } from "./system-failure.ts";

export function refuse(): never {
  throw new SystemFailure(38, "this host has no files or processes");
}

let noSystem: System | undefined;

export function systemOf(host: Host): System {
  if (host.system) return host.system;
  noSystem ??= {
    platform: "Other",
    stdin: new Reader(() => ""),
    standardDevice: (): Device => ({ read: refuse, write: refuse, seek: refuse, close: refuse }),
    open: refuse,
    remove: refuse,
    rename: refuse,
    createTemporary: refuse,
    execute: refuse,
    pipe: refuse,
    variable: () => undefined,
    clock: () => performance.now() / 1000,
    exit: (status) => {
      throw new Error(`the Lua program called os.exit(${status}), and this host has no process to end`);
    },
  };
  return noSystem;
}
