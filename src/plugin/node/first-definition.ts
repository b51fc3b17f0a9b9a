// Where `import` and `require` each compile a Lua file for themselves, they agree here on one, so that it runs once.

const definitions = new Map<string, unknown>();

export function firstDefinition(file: string, definition: unknown): unknown {
  if (!definitions.has(file)) definitions.set(file, definition);
  return definitions.get(file);
}
