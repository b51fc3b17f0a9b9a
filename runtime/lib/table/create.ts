// `table.create`. Its sizes are only hints, and the engine's arrays grow faster than they are filled in advance.

import type { Site } from "../../calls/sites.ts";
import { raise } from "../../errors/errors.ts";
import { Table } from "../../tables/table.ts";
import * as uses from "../../uses.ts";
import type { Results } from "../../values/values.ts";
import { Arguments } from "../arguments.ts";

const mostFields = 2 ** 30;

function createTable(site: Site): Results {
  const args = new Arguments("table.create", arguments);
  const sizes = [args.index(1), args.index(2, 0)];
  const wrong = sizes.findIndex((size) => size < 0 || size >= 2 ** 31);
  if (wrong >= 0) args.reject(wrong + 1, "out of range");
  return sizes[1] > mostFields ? raise("table overflow", site) : new Table();
}

/** A bundle of another dialect leaves it out, even where it holds the whole library. */
export const create = uses.lua55 ? createTable : undefined;
