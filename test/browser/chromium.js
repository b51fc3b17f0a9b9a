// One Chromium for the tests of a file, and the Vite servers whose pages it opens.

import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { load } from "../plugin/bundlers.js";
import { findProgram } from "../support/programs.js";

export const address = { host: "127.0.0.1", port: 0 };
export const patiently = { timeout: 30_000 };
export const quietFlags = [
  "--disable-gpu",
  "--disable-quic",
  "--disable-background-networking",
  "--disable-component-update",
];

/** Gives a function that opens a server's page, with the list of what that logs or throws. */
export function useChromium() {
  let browser;
  beforeAll(async () => {
    browser = await load("playwright-core").chromium.launch({
      executablePath: findProgram("chromium"),
      args: quietFlags,
    });
  });
  afterAll(() => browser?.close());
  return async (server, viewport = { width: 800, height: 500 }) => {
    const page = await browser.newPage({ viewport });
    onTestFinished(() => page.close().then(() => server.close()));
    const log = [];
    page.on("console", (message) => message.type() !== "debug" && log.push(message.text()));
    page.on("pageerror", (error) => log.push(String(error)));
    await page.goto(server.resolvedUrls.local[0]);
    return { page, log };
  };
}

export async function serve(root, plugin = load("moonlift/vite")()) {
  const settings = { root, plugins: [plugin], configFile: false, logLevel: "silent", server: address };
  return (await load("vite").createServer(settings)).listen();
}

export const textOf = (page, selector) => expect.poll(() => page.textContent(selector), patiently);

export const pageWithApp =
  '<link rel="icon" href="data:,"><p></p><script type="module" src="/app.js"></script>';
