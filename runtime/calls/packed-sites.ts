// The descriptions of a module's sites as one text, which compresses well and is read only when an error needs it.
//
// A `;` ends each site, and a `,` each of its parts: the line, the column, the function, the operation and the
// operands. The line and the function are distances from those of the site before, and zero is left out.
// An operand starts with the initial of its role: `lx` is `local 'x'`, and `=x` is plain `x`.

import { type Descriptions, siteSeparator } from "./sites.ts";

const roles = ["local", "upvalue", "global", "field", "method", "constant"];

function packOperand(operand: string): string {
  const [, role, name] = /^(\w+) '(.*)'$/s.exec(operand) ?? [];
  return roles.includes(role) ? role[0] + name : operand && `=${operand}`;
}

function unpackOperand(text: string): string {
  const role = roles.find(([initial]) => initial === text[0]);
  return role ? `${role} '${text.slice(1)}'` : text.slice(1);
}

export function packSites(descriptions: readonly string[]): string {
  let [lastLine, lastOwner] = [0, 0];
  const rows = descriptions.map((description) => {
    const [place, owner, operation, ...operands] = description.replace(/[%,;]/g, escape).split(siteSeparator);
    const [line, column] = place.split(":");
    const numbers = [Number(line) - lastLine || "", column, Number(owner) - lastOwner || ""];
    [lastLine, lastOwner] = [Number(line), Number(owner)];
    return [...numbers, operation, ...operands.map(packOperand)].join(",");
  });
  return rows.join(";");
}

function unpackSites(text: string): string[] {
  let [line, owner] = [0, 0];
  return text.split(";").map((row) => {
    const [lineStep, column, ownerStep, operation, ...operands] = row.split(",");
    line += Number(lineStep);
    owner += Number(ownerStep);
    const place = column ? `${line}:${column}` : line;
    return unescape([place, owner, operation, ...operands.map(unpackOperand)].join(siteSeparator));
  });
}

export function packedSites(length: number, text: string): Descriptions {
  let descriptions: string[] | undefined;
  return {
    length,
    at(index) {
      descriptions ??= unpackSites(text);
      return index < length ? descriptions[index] : undefined;
    },
  };
}
