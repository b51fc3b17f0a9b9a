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
  /** The link that stands for the lock, until it is freed. */
  λpath: string | undefined;
}

function free(_site: Site): Results {
  const args = new Arguments("?", arguments);
  const lock = args.get(1);
  if (!(lock instanceof DirectoryLock)) return args.rejectType(1, typeName);
  const path = lock.λpath;
  lock.λpath = undefined;
  if (path !== undefined) attempt(() => posix().unlink(path));
  return none;
}

/** Making a symbolic link is atomic, and fails if the name is taken. The C module locks with the same link. */
export function lock_dir(_site: Site): Results {
  const path = `${new Arguments("lfs.lock_dir", arguments).string(1)}/lockfile.lfs`;
  const failure = attempt(() => posix().link("lock", path, true));
  if (failure instanceof SystemFailure) return [undefined, failure.message];
  const lock = new DirectoryLock(
    namedMetatable(typeName, () => ({
      __index: nativeTable(current.state, undefined, { free }),
      __gc: free,
    })),
  );
  lock.λpath = path;
  return lock;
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
