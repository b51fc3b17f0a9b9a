// Ends a script with the comment that names its map.

/** esbuild undoes the escapes that keep a string from being taken for such a comment, so they are made again. */
export function withMapComment(code: string, name: string): string {
  const escaped = code.replace(/(?<=source(?:Mapping)?)U(?=RL=)/g, "\\u0055");
  return `${escaped}//# sourceMappingURL=${name}.map\n`;
}
