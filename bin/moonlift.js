#!/usr/bin/env node
// CommonJS, unlike the rest of the package, because starting Node's module loader would delay every script.
require("../dist/moonlift.cjs");
