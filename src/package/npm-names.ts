// Names, versions and licences as npm wants them.

import { isBuiltin } from "node:module";

export function isPackageName(name: string): boolean {
  return name.length <= 214 && /^(@[a-z0-9][a-z0-9._-]*\/)?[a-z0-9][a-z0-9._-]*$/.test(name);
}

export function isVersion(version: string): boolean {
  return /^(0|[1-9]\d*)(\.(0|[1-9]\d*)){2}(-[\da-z-]+(\.[\da-z-]+)*)?(\+[\da-z.-]+)?$/i.test(version);
}

/** The nearest name that npm accepts. */
export function toPackageName(name: string): string {
  const words = name
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .toLowerCase()
    .replace(/[^a-z0-9._-]+/g, "-");
  return words.slice(0, 214).replace(/^[._-]+|[.-]+$/g, "") || "lua-package";
}

/** `2.5-2` is `2.5.0`, without the rockspec's own revision. `scm-1` is `0.0.0-scm`. */
export function toVersion(version = ""): string {
  const [, numbers, rest] = /^v?((?:\d{1,15}\.?){0,3})(.*?)(?:-\d+)?$/s.exec(version) as RegExpExecArray;
  const [major = 0, minor = 0, patch = 0] = numbers.split(".").map(Number);
  const tag = (rest.match(/[a-z\d]+/gi) ?? []).map((part) => part.replace(/^0+(?=\d)/, "")).join(".");
  return `${major}.${minor}.${patch}${tag && `-${tag}`}`;
}

/** Rockspecs say `MIT/X11` or `MIT <http://…>` where npm wants an SPDX name. */
export function toLicense(license: string | undefined): string | undefined {
  return license
    ?.replace(/ ?[<(]https?:.*| licen[sc]e$/i, "")
    .replace(/^(MIT\/X11|X11\/MIT|MIT\/X)$/i, "MIT")
    .replace(/^Apache[ -]?(License,? )?(Version |v)?2(\.0)?$/i, "Apache-2.0");
}

/** Why a package cannot be published or imported under this name, if so. */
export function faultOfName(name: string): string | undefined {
  if (!isPackageName(name) || name === "node_modules" || name === "favicon.ico") return "npm refuses it";
  return isBuiltin(name) ? `Node's own module '${name}' would hide the package` : undefined;
}

/** A rockspec's `source.url`, if it tells where the repository is. */
export function toRepository(url: string | undefined): { type: "git"; url: string } | undefined {
  const forge =
    /^[\w+]+:\/\/(?:\w+@)?(github\.com|gitlab\.com|codeberg\.org|bitbucket\.org)\/([\w.-]+\/[\w.-]+)/;
  const [, host, path] = forge.exec(url ?? "") ?? [];
  if (host) return { type: "git", url: `git+https://${host}/${path.replace(/\.git$/, "")}.git` };
  return url && /^git(\+https?|\+ssh)?:/.test(url) ? { type: "git", url } : undefined;
}
