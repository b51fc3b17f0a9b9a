// `debug.debug`, which runs lines from standard input.

import { nativeSite } from "../../calls/sites.ts";
import { protectedCall } from "../../errors/protected-call.ts";
import { systemOf } from "../../host/no-system.ts";
import { attempt } from "../../host/system-failure.ts";
import { toText } from "../../operators/concatenation.ts";
import { current, threadGlobals } from "../../state.ts";
import { typeName } from "../../values/type-name.ts";
import { all, none, type Results } from "../../values/values.ts";
import { loadText } from "../base/chunks.ts";

export function debug(): Results {
  const { host } = current.state;
  const say = (text: string) => attempt(() => host.stderr.write(text));
  for (;;) {
    say("lua_debug> ");
    const line = attempt(() => systemOf(host).stdin.line(false));
    if (typeof line !== "string" || line === "cont") return none;
    const command = loadText(line, "=(debug command)", threadGlobals());
    const [succeeded, error] =
      typeof command === "function"
        ? all(protectedCall(nativeSite, command, none, undefined))
        : [false, command.message];
    if (!succeeded) say(`${toText(error) ?? typeName(error)}\n`);
  }
}
