// The entry of the `moonlift` command. Running a script loads nothing that the other commands need.

import { runScript } from "./run/command.ts";

/** Any other first argument belongs to `run`. */
const commandWords = [
  "compile",
  "build",
  "check",
  "types",
  "ast",
  "passes",
  "help",
  "--help",
  "-h",
  "--version",
  "-V",
];

const [, executable, ...words] = process.argv;
const runWords = words[0] === "run" ? words.slice(1) : words;

if (commandWords.includes(words[0]) || runWords[0] === "--help" || runWords[0] === "-h") {
  import("./program.ts").then(({ runProgram }) => runProgram(words));
} else {
  runScript(executable, runWords);
}
