// The versions of rocks and the constraints on them, ordered and matched as LuaRocks does.

interface Version {
  parts: number[];
  /** Of the rockspec, as in the `-2` of `1.0-2`. */
  revision?: number;
}

/** A line of `dependencies`, such as `lpeg >= 0.10, ~= 0.11`. */
export interface Dependency {
  /** In lower case, and without its namespace. */
  name: string;
  /** What `luarocks install` calls it. */
  fullName: string;
  constraints: { operator: string; version: string }[];
  text: string;
}

/** A development version comes after every release, and `1.0rc1` before `1.0`. */
const weights = new Map(
  Object.entries({ dev: 1.2e8, scm: 1.1e8, cvs: 1e8, rc: -1e3, pre: -1e4, beta: -1e5, alpha: -1e6 }),
);

function parseVersion(text: string): Version {
  const [, main, revision] = /^(.*?)(?:-(\d+))?$/s.exec(text) as RegExpExecArray;
  const parts: number[] = [];
  let next = 0;
  // A word shares a part with the number after it, which counts for less.
  for (const [token] of main.matchAll(/\d+|[a-z]+/gi)) {
    if (!/\d/.test(token)) parts[next] = weights.get(token) ?? token.charCodeAt(0) / 1000;
    else if (next < parts.length) parts[next++] += Number(token) / 1e5;
    else parts[next++] = Number(token);
  }
  return { parts, revision: revision === undefined ? undefined : Number(revision) };
}

/** Zero if either has no revision. */
function compareRevisions(left: Version, right: Version): number {
  return left.revision === undefined || right.revision === undefined ? 0 : left.revision - right.revision;
}

/** Negative if the first is the older. */
export function compareVersions(one: string, other: string): number {
  const [left, right] = [parseVersion(one), parseVersion(other)];
  for (let index = 0; index < Math.max(left.parts.length, right.parts.length); index++) {
    const difference = (left.parts[index] ?? 0) - (right.parts[index] ?? 0);
    if (difference !== 0) return difference;
  }
  return compareRevisions(left, right);
}

export function isDevelopmentVersion(version: string): boolean {
  return /^(dev|scm|cvs|git)\b/.test(version);
}

function meets(version: string, operator: string, bound: string): boolean {
  const order = compareVersions(version, bound);
  if (operator === "~=" || operator === "!=") return order !== 0;
  if (operator !== "~>") return (operator || "=").includes(order < 0 ? "<" : order > 0 ? ">" : "=");
  const [found, wanted] = [parseVersion(version), parseVersion(bound)];
  const startsAlike = wanted.parts.every((part, index) => part === (found.parts[index] ?? 0));
  return startsAlike && compareRevisions(found, wanted) === 0;
}

export function satisfies(version: string, { constraints }: Dependency): boolean {
  return constraints.every((constraint) => meets(version, constraint.operator, constraint.version));
}

/** `undefined` if the text is not one. */
export function parseDependency(text: string): Dependency | undefined {
  const [, fullName, rest] = /^((?:[\w.-]+\/)?[a-z\d][\w.-]*)\s*(.*)$/is.exec(text) ?? [];
  const constraint = /@?(==?|[~!<>]=|[<>]|~>|)\s*([\w.-]+)[\s,]*/gy;
  if (fullName === undefined || rest.replace(constraint, "") !== "") return undefined;
  return {
    name: fullName.replace(/^.*\//, "").toLowerCase(),
    fullName: fullName.toLowerCase(),
    constraints: [...rest.matchAll(constraint)].map(([, operator, version]) => ({ operator, version })),
    text,
  };
}
