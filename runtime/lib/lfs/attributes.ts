// `lfs.attributes` and `lfs.symlinkattributes`.

import type { Site } from "../../calls/sites.ts";
import { fail } from "../../errors/errors.ts";
import type { FileStatus } from "../../host/posix.ts";
import { attempt, SystemFailure } from "../../host/system-failure.ts";
import { toText } from "../../operators/concatenation.ts";
import { current } from "../../state.ts";
import { rawSet } from "../../tables/raw-access.ts";
import { type Fields, Table } from "../../tables/table.ts";
import { integer } from "../../values/numbers.ts";
import type { Results } from "../../values/values.ts";
import { Arguments } from "../arguments.ts";
import { posix } from "../c/support.ts";
import { failureResults, outcome } from "../io/outcome.ts";

/** By the top four bits of a file's mode. */
const kinds: Record<number, string> = {
  1: "named pipe",
  2: "char device",
  4: "directory",
  6: "block device",
  8: "file",
  10: "link",
  12: "socket",
};

const numeric = "dev ino nlink uid gid rdev access modification change size blocks blksize";

function describe(status: FileStatus): Fields {
  const mode = Number(status.mode);
  const fields: Fields = {
    mode: kinds[mode >> 12] ?? "other",
    permissions: "rwxrwxrwx".replace(/./g, (letter, place) => (mode & (0o400 >> place) ? letter : "-")),
  };
  const toLua = current.state.hasIntegers ? integer : Number;
  for (const name of numeric.split(" ")) fields[name] = toLua(status[name as keyof FileStatus]);
  return fields;
}

/** All attributes, in the given table or a new one, or else the one that is named. */
function report(args: Arguments, followsLinks: boolean): Results {
  const path = args.string(1);
  const status = attempt(() => posix().status(path, followsLinks));
  if (status instanceof SystemFailure) {
    return failureResults(status, `cannot obtain information from file '${path}'`);
  }
  const fields = describe(status);
  const request = args.get(2);
  const name = toText(request);
  if (name !== undefined) {
    return Object.hasOwn(fields, name) ? fields[name] : fail(args.site, `invalid attribute name '${name}'`);
  }
  const target = fields.mode === "link" && attempt(() => posix().readLink(path));
  if (typeof target === "string") fields.target = target;
  const table = request instanceof Table ? request : new Table();
  for (const [key, value] of Object.entries(fields)) rawSet(table, key, value);
  return table;
}

export function attributes(_site: Site): Results {
  return report(new Arguments("lfs.attributes", arguments), true);
}

export function symlinkattributes(_site: Site): Results {
  const args = new Arguments("lfs.symlinkattributes", arguments);
  if (args.get(2) !== "target") return report(args, false);
  const path = args.string(1);
  return outcome(() => posix().readLink(path), "could not obtain link target");
}
