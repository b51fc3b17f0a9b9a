// The table functions that later dialects dropped.

import { callBack } from "../../calls/calls.ts";
import type { Site } from "../../calls/sites.ts";
import { fail } from "../../errors/errors.ts";
import { rawGet, rawLength } from "../../tables/raw-access.ts";
import { nextKey } from "../../tables/traversal.ts";
import { first, none, type Results } from "../../values/values.ts";
import { Arguments } from "../arguments.ts";

export function foreach(_site: Site): Results {
  const args = new Arguments("table.foreach", arguments);
  const table = args.table(1);
  const visit = args.function(2);
  for (let key = nextKey(table, undefined); key !== undefined; key = nextKey(table, key)) {
    const outcome = first(callBack(visit, key, rawGet(table, key)));
    if (outcome !== undefined) return outcome;
  }
  return none;
}

export function foreachi(_site: Site): Results {
  const args = new Arguments("table.foreachi", arguments);
  const table = args.table(1);
  const visit = args.function(2);
  for (let position = 1, size = rawLength(table); position <= size; position++) {
    const outcome = first(callBack(visit, position, rawGet(table, position)));
    if (outcome !== undefined) return outcome;
  }
  return none;
}

export function getn(_site: Site): Results {
  return rawLength(new Arguments("table.getn", arguments).table(1));
}

export function setn(site: Site): Results {
  new Arguments("table.setn", arguments).table(1);
  return fail(site, "'setn' is obsolete");
}

export function maxn(_site: Site): Results {
  const table = new Arguments("table.maxn", arguments).table(1);
  let greatest = 0;
  for (let key = nextKey(table, undefined); key !== undefined; key = nextKey(table, key)) {
    if (typeof key === "number" && key > greatest) greatest = key;
  }
  return greatest;
}
