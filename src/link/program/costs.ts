// What each part of a bundle costs, for `moonlift build --sizes` and the plugin's option `sizes`.

/** By the path of a file within Moonlift. The first that matches names the part. */
const parts: [RegExp, string][] = [
  [/^(src|runtime\/loading)\//, "the Lua compiler"],
  [/^runtime\/lib\/(\w+)\/.*/, "library $1"],
  [/^runtime\/interop\//, "calls to and from JavaScript"],
  [/^runtime\/(coroutines|reflection|memory)\//, "$1"],
  [/^(runtime\/host|builtin)\//, "files and console"],
  [/^runtime\//, "values, tables and operators"],
];

/** Any file that is not the runtime's is the compiler's, or that of a package which the compiler uses. */
export function partOfMoonlift(path: string): string {
  const [pattern, name] = parts.find(([each]) => each.test(path)) ?? parts[0];
  return name.replace("$1", pattern.exec(path)?.[1] ?? "");
}

/** A table with the largest part first. A part may be listed many times. */
export function describeCosts(costs: Iterable<[part: string, bytes: number]>): string {
  const totals = new Map<string, number>();
  for (const [part, bytes] of costs) if (bytes > 0) totals.set(part, (totals.get(part) ?? 0) + bytes);
  const whole = [...totals.values()].reduce((sum, bytes) => sum + bytes, 0);
  const lines = [...totals]
    .sort(([, one], [, other]) => other - one)
    .map(([part, bytes]) => {
      const share = `${Math.round((100 * bytes) / whole)}%`;
      return `${(bytes / 1000).toFixed(1).padStart(9)} kB ${share.padStart(4)}  ${part}`;
    });
  return ["What each part costs, before gzip:", ...lines].join("\n");
}
