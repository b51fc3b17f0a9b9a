// Locks on directories and on open files, and the mode of an open file.

import type { Site } from "../../calls/sites.ts";
import { fail } from "../../errors/errors.ts";
import { attempt, SystemFailure } from "../../host/system-failure.ts";
import { current } from "../../state.ts";
import { none, type Results, Userdata } from "../../values/values.ts";
import { Arguments } from "../arguments.ts";
import { namedMetatable, nativeTable, posix } from "../c/support.ts";
import { File } from "../io/file.ts";

const typeName = "lock metatable";

class DirectoryLock extends Userdata {
  readonly λfree: () => void;

  constructor(release: () => void) {
    super(namedMetatable(typeName, () => ({ __index: nativeTable(current.state, undefined, { free }) })));
    this.λfree = release;
  }
}

function free(_site: Site): Results {
  const args = new Arguments("?", arguments);
  const lock = args.get(1);
  if (!(lock instanceof DirectoryLock)) return args.rejectType(1, typeName);
  lock.λfree();
  return none;
}

export function lock_dir(_site: Site): Results {
  const folder = new Arguments("lfs.lock_dir", arguments).string(1);
  const release = attempt(() => posix().lock(`${folder}/lockfile.lfs`));
  return release instanceof SystemFailure ? [undefined, release.message] : new DirectoryLock(release);
}

function checkOpenFile(args: Arguments, action: string): void {
  const file = args.get(1);
  if (!(file instanceof File)) args.rejectType(1, "FILE*");
  if (file.isClosed) fail(args.site, `${action}: closed file`);
}

/** Node has no `fcntl`. To report success without it would let two programs write at once. */
export function lock(site: Site): Results {
  const args = new Arguments("lfs.lock", arguments);
  checkOpenFile(args, "lock");
  const mode = args.string(2)[0];
  if (mode === "u") return true;
  if (mode !== "r" && mode !== "w") fail(site, "lock: invalid mode");
  return [undefined, "Moonlift cannot lock files: use lfs.lock_dir"];
}

export function unlock(_site: Site): Results {
  checkOpenFile(new Arguments("lfs.unlock", arguments), "unlock");
  return true;
}

export function setmode(_site: Site): Results {
  const args = new Arguments("lfs.setmode", arguments);
  checkOpenFile(args, "setmode");
  args.option(2, ["binary", "text"]);
  return [true, "binary"];
}
