// Some runtimes stop to ask the user before a program reads a variable or a file.

interface Permissions {
  querySync(request: object): { state: string };
}

/** Whether the runtime allows it without asking. What Lua only does by custom should not interrupt anyone. */
export function isGranted(
  request: { name: "env"; variable: string } | { name: "read"; path: string },
): boolean {
  const permissions = (globalThis as { Deno?: { permissions?: Permissions } }).Deno?.permissions;
  return permissions === undefined || permissions.querySync(request).state === "granted";
}

/** Whether it is the error with which such a runtime refuses. */
export function isRefusal(thrown: unknown): boolean {
  return (thrown as Error).name === "NotCapable";
}
