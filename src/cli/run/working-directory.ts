// Changes the process's directory on behalf of the script's thread, since Node lets only the main thread do that.

import { answer, ask, type BlockingPort } from "../../../runtime/host/blocking-port.ts";

export function serveDirectoryChanges(channel: BlockingPort): void {
  channel.port.on("message", (path: string) => {
    try {
      process.chdir(path);
      answer(channel, undefined);
    } catch (thrown) {
      // A copied `Error` would lose its number.
      const { code, errno, message } = thrown as NodeJS.ErrnoException;
      answer(channel, { code, errno, message });
    }
  });
}

export function askToChangeDirectory(channel: BlockingPort, path: string): void {
  const failure = ask(channel, path);
  if (failure !== undefined) throw failure;
}
