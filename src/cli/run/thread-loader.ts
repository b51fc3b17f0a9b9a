// Starts the script's thread from V8's code cache, which spares each run the compiling of Moonlift itself.

import { closeSync, fstatSync, openSync, readFileSync } from "node:fs";
import { Script } from "node:vm";
import { ifPossible } from "../../../runtime/engine/if-possible.ts";
import { engineStamp, readSealed, writeSealed } from "./sealed-file.ts";

// This module runs only as a bundle, beside the one that it loads, which the build keeps to ASCII.
const bundlePath = `${__dirname}/script-thread.cjs`;
const cachePath = `${__dirname}/script-thread.${process.version}.cache`;

const bundle = openSync(bundlePath, "r");
/** The cache starts with this, because V8 checks only the length of the source. */
const stamp = Buffer.from(`${fstatSync(bundle).mtimeMs}${engineStamp()}\n`);
const source = readFileSync(bundle, "latin1");
closeSync(bundle);

const cache = readSealed(cachePath);
const cachedData = cache?.subarray(0, stamp.length).equals(stamp) ? cache.subarray(stamp.length) : undefined;
const script = new Script(`(function (require, __filename, __dirname) {${source}\n})`, {
  filename: bundlePath,
  cachedData,
});

if (cachedData === undefined || script.cachedDataRejected) {
  // By the end, the functions that a script needs have been compiled too.
  process.on("exit", () => ifPossible(() => writeSealed(cachePath, [stamp, script.createCachedData()])));
}

script.runInThisContext()(require, bundlePath, __dirname);
