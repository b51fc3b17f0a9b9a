// `print` and `warn`.

import { callBack } from "../../calls/calls.ts";
import { nativeSite, type Site } from "../../calls/sites.ts";
import { fail } from "../../errors/errors.ts";
import { attempt } from "../../host/system-failure.ts";
import { toText } from "../../operators/concatenation.ts";
import { current } from "../../state.ts";
import { index } from "../../tables/indexing.ts";
import { display } from "../../values/display.ts";
import { first, type LuaValue, none, type Results } from "../../values/values.ts";
import { Arguments } from "../arguments.ts";
import { tostring } from "./conversion.ts";

export function print(site: Site, ...values: LuaValue[]): Results {
  const { edition, version, globals, natives, host } = current.state;
  // Before 5.4 `print` calls the global `tostring`, which a bundle may have left out.
  const convert =
    edition < 5.4 && (natives.has(tostring) ? index(nativeSite, globals, "tostring") : tostring);
  attempt(() => {
    for (let position = 0; position < values.length; position++) {
      const value = values[position];
      const text = toText(
        edition < 5.4 && convert !== tostring
          ? first(callBack(convert, value))
          : display(edition < 5.4 ? nativeSite : site, value),
      );
      if (text === undefined) fail(site, "'tostring' must return a string to 'print'");
      const shown = version === "5.1" ? text.split("\0", 1)[0] : text;
      host.stdout.write(position > 0 ? `\t${shown}` : shown);
    }
    host.stdout.endLine();
  });
  return none;
}

export function warn(_site: Site): Results {
  const args = new Arguments("warn", arguments);
  const { state } = current;
  let message = args.string(1);
  for (let position = 2; position <= args.count; position++) message += args.string(position);
  if (args.count === 1 && message[0] === "@") {
    if (message === "@on" || message === "@off") state.showsWarnings = message === "@on";
  } else if (state.showsWarnings) {
    attempt(() => state.host.stderr.write(`Lua warning: ${message}\n`));
  }
  return none;
}
