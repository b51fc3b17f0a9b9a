// Whether someone may be debugging this program.

interface ServedModule {
  hot?: object;
  webpackHot?: object;
}

function isServed(): boolean {
  try {
    return Boolean((import.meta as ServedModule).hot || (import.meta as ServedModule).webpackHot);
  } catch {
    // A CommonJS bundle has no `import.meta`, and its bundler warns of one outside a `try`.
    return false;
  }
}

/** A page cannot tell whether its DevTools are open, so there a dev server counts: Vite's, webpack's or Rspack's. */
export function mayBeDebugged(): boolean {
  const host = globalThis.process;
  return (
    isServed() || Boolean(host?.features?.inspector && host.getBuiltinModule?.("node:inspector")?.url?.())
  );
}
