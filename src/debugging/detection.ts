// Whether someone may be debugging this program.

interface ServedModule {
  hot?: object;
  webpackHot?: object;
}

/** A page cannot tell whether its DevTools are open, so there a dev server counts: Vite's, webpack's or Rspack's. */
export function mayBeDebugged(): boolean {
  if ((import.meta as ServedModule).hot || (import.meta as ServedModule).webpackHot) return true;
  const host = globalThis.process;
  return Boolean(host?.features?.inspector && host.getBuiltinModule?.("node:inspector")?.url?.());
}
