// Chromium with its real DevTools window, which a test reads and clicks like any page.

import { onTestFinished } from "vitest";
import { load, projectWith } from "../plugin/bundlers.js";
import { findProgram } from "../support/programs.js";
import { quietFlags } from "./chromium.js";

// Otherwise Playwright leaves the DevTools window alone.
process.env.PW_CHROMIUM_ATTACH_TO_OTHER = "1";

/** `settings` are those of DevTools itself, under the names by which it stores them. */
export async function openWithDevTools(url, settings = {}) {
  const stored = Object.entries({ currentDockState: "undocked", ...settings }).map(([name, value]) => [
    name,
    JSON.stringify(value),
  ]);
  const profile = projectWith({
    "Default/Preferences": JSON.stringify({ devtools: { preferences: Object.fromEntries(stored) } }),
  });
  const options = { executablePath: findProgram("chromium"), args: quietFlags, viewport: null };
  const context = await load("playwright-core").chromium.launchPersistentContext(profile, options);
  onTestFinished(() => context.close());
  context.setDefaultTimeout(40_000);
  const [page] = context.pages();
  // A dev server that has just started takes long over the hundreds of modules of the compiler.
  await page.goto(url, { timeout: 120_000 });
  const { targetInfo } = await (await context.newCDPSession(page)).send("Target.getTargetInfo");
  const opening = context.waitForEvent("page");
  const browser = await context.browser().newBrowserCDPSession();
  await browser.send("Target.openDevTools", { targetId: targetInfo.targetId, panelId: "sources" });
  const devtools = await opening;
  await devtools.setViewportSize({ width: 1100, height: 700 });
  return { page, devtools };
}
