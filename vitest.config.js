// The tests run the built command, so a build comes first.

import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.js"],
    globalSetup: "test/support/build.js",
    // Loading extra certificates would treble the start-up time of every Node that a test runs.
    env: { MOONLIFT_CACHE: "off", NODE_EXTRA_CA_CERTS: "" },
    // Vitest would leave one core idle, which is half of a small machine.
    maxWorkers: "100%",
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});
