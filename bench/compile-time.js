// The time to compile with a source map, beside luaparse's time to parse, at one and ten times the size.

import { readFileSync } from "node:fs";
import luaparse from "luaparse";
import { compile } from "moonlift";
import { formatRatio, printTable } from "./report.js";
import { median } from "./statistics.js";
import { ownJobs } from "./suites.js";

const repeat = (count, piece, separator) =>
  Array.from({ length: count }, (_, index) => piece(index)).join(separator);

const programs = () => ownJobs().map(({ args }) => `do\n${readFileSync(args[0], "latin1")}end\n`);

/** Each gives its source at a scale of 1 or 10. */
const inputs = {
  "ordinary code": (scale) =>
    programs()
      .join("")
      .repeat(4 * scale),
  "terms of a sum": (scale) => `local x = ...\nreturn ${repeat(2000 * scale, () => "x", " + ")}`,
  "elseif branches": (scale) =>
    `local x = ...\n${repeat(1000 * scale, (index) => `if x == ${index} then return "${index}"`, "\nelse")} end`,
  "records of data": (scale) =>
    `return {\n${repeat(20000 * scale, (index) => `{ id = ${index}, name = "record ${index}", tags = { "red", "green" }, note = "${"-".repeat(24)}" }`, ",\n")}}`,
};

const shortestBatch = 300;

/** The mean of a batch, which is long enough to include the collection of its own garbage. */
function timed(action) {
  const start = performance.now();
  let count = 0;
  do {
    action();
    count++;
  } while (performance.now() - start < shortestBatch);
  return (performance.now() - start) / count;
}

function measure(source, runs) {
  const actions = [() => luaparse.parse(source, { luaVersion: "5.3" }), () => compile(source)];
  const rounds = Array.from({ length: runs }, () => actions.map(timed));
  return actions.map((_, index) => median(rounds.map((times) => times[index])));
}

export function measureCompileTime(runs) {
  const rows = Object.entries(inputs).flatMap(([name, make]) =>
    [1, 10].map((scale) => {
      const source = make(scale);
      const [parsing, compiling] = measure(source, runs);
      const kilobytes = source.length / 1000;
      return [
        name,
        kilobytes.toFixed(0),
        parsing.toFixed(1),
        compiling.toFixed(0),
        formatRatio(compiling / parsing),
        (compiling / kilobytes).toFixed(2),
      ];
    }),
  );
  printTable("Compile time", ["Input", "kB", "luaparse (ms)", "Moonlift (ms)", "Ratio", "ms per kB"], rows);
}
