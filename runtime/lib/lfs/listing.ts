// `lfs.dir`. A directory is read whole when it is opened, so a loop that is left early holds no descriptor.

import type { Site } from "../../calls/sites.ts";
import { fail } from "../../errors/errors.ts";
import { attempt, SystemFailure } from "../../host/system-failure.ts";
import { current } from "../../state.ts";
import { none, type Results, Userdata } from "../../values/values.ts";
import { Arguments } from "../arguments.ts";
import { namedMetatable, nativeTable, posix } from "../c/support.ts";

const typeName = "directory metatable";

class Listing extends Userdata {
  /** Those that are still to come, the next one last. A closed listing has no array. */
  λnames: string[] | undefined;
}

function checkListing(args: Arguments): Listing {
  const value = args.get(1);
  return value instanceof Listing ? value : args.rejectType(1, typeName);
}

function next(_site: Site): Results {
  const args = new Arguments("?", arguments);
  const listing = checkListing(args);
  const name = (listing.λnames ?? args.reject(1, "closed directory")).pop();
  if (name === undefined) listing.λnames = undefined;
  return name ?? none;
}

function close(_site: Site): Results {
  checkListing(new Arguments("?", arguments)).λnames = undefined;
  return none;
}

export function dir(site: Site): Results {
  const path = new Arguments("lfs.dir", arguments).string(1);
  const names = attempt(() => posix().list(path));
  if (names instanceof SystemFailure) fail(site, `cannot open ${path}: ${names.message}`);
  const { state } = current;
  const closes = state.edition >= 5.4;
  const listing = new Listing(
    namedMetatable(typeName, () => ({
      __index: nativeTable(state, undefined, { next, close }),
      ...(closes && { __close: close }),
    })),
  );
  listing.λnames = [...names.reverse(), "..", "."];
  return closes ? [next, listing, undefined, listing] : [next, listing];
}
