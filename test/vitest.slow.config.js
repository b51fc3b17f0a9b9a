// The tests that are too slow for `npm test`, or that need a program other than Node.

import { defineConfig } from "vitest/config";
import quick from "../vitest.config.js";

export default defineConfig({
  test: { ...quick.test, include: ["test/**/*.slow.js"], testTimeout: 300_000, hookTimeout: 300_000 },
});
