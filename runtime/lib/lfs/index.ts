// The module `lfs`, LuaFileSystem.

import { nativeSite, type Site } from "../../calls/sites.ts";
import { attempt, SystemFailure } from "../../host/system-failure.ts";
import type { State } from "../../state.ts";
import { setIndex } from "../../tables/indexing.ts";
import type { Table } from "../../tables/table.ts";
import { type Results, truthy } from "../../values/values.ts";
import { Arguments } from "../arguments.ts";
import { nativeTable, offerModules, posix } from "../c/support.ts";
import { outcome, succeeds } from "../io/outcome.ts";
import { attributes, symlinkattributes } from "./attributes.ts";
import { dir } from "./listing.ts";
import { lock, lock_dir, setmode, unlock } from "./locks.ts";

function chdir(_site: Site): Results {
  const path = new Arguments("lfs.chdir", arguments).string(1);
  const failure = attempt(() => posix().changeDirectory(path));
  if (!(failure instanceof SystemFailure)) return true;
  return [undefined, `Unable to change working directory to '${path}'\n${failure.message}\n`];
}

function currentdir(): Results {
  return outcome(() => posix().currentDirectory(), "get_dir getcwd() failed");
}

function link(_site: Site): Results {
  const args = new Arguments("lfs.link", arguments);
  const [target, path] = [args.string(1), args.string(2)];
  return succeeds(() => posix().link(target, path, truthy(args.get(3))));
}

function mkdir(_site: Site): Results {
  const path = new Arguments("lfs.mkdir", arguments).string(1);
  return succeeds(() => posix().makeDirectory(path));
}

function rmdir(_site: Site): Results {
  const path = new Arguments("lfs.rmdir", arguments).string(1);
  return succeeds(() => posix().removeDirectory(path));
}

function touch(_site: Site): Results {
  const args = new Arguments("lfs.touch", arguments);
  const path = args.string(1);
  const access = args.count === 1 ? Date.now() / 1000 : Math.trunc(args.double(2, 0));
  const modification = args.get(3) === undefined ? access : args.index(3);
  return succeeds(() => posix().setTimes(path, access, modification));
}

function openLfs(state: State): Table {
  const lfs = nativeTable(state, "lfs", {
    _VERSION: "LuaFileSystem 1.8.0",
    ...{ attributes, symlinkattributes, touch, link },
    ...{ dir, currentdir, chdir, mkdir, rmdir },
    ...{ lock_dir, lock, unlock, setmode },
  });
  // Programs rely on the global, which the C module sets in every dialect.
  setIndex(nativeSite, state.globals, "lfs", lfs);
  return lfs;
}

export function offerLfs(state: State): void {
  offerModules(state, { lfs: openLfs });
}
