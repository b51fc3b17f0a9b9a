// What the running program may make use of: anything, unless a build has seen all of it and knows better.
// The build then replaces this module whole (src/link/program/constants.ts), and the bundler drops the code that
// a false constant guards. So it holds nothing but constants that JSON can spell, and is imported as `uses`.

/** A dialect before 5.4, LuaJIT's among them. */
export const olderDialects: boolean = true;
export const luajit: boolean = true;
export const lua55: boolean = true;
/** LuaJIT's `1LL` and `1ULL`. */
export const boxedIntegers: boolean = true;
/** LuaJIT's `string.buffer`. */
export const stringBuffers: boolean = true;

/** Modules that were compiled apart from this runtime, perhaps by another version. */
export const separateModules: boolean = true;
/** More of the compiler than `load` needs: making modules, and the hints that the tools show under an error. */
export const toolchain: boolean = true;
/** Code in debug mode. */
export const debugging: boolean = true;
/** States with limits, which only `createLua` makes. */
export const limits: boolean = true;
/** Chunks that are compiled while it runs. */
export const loading: boolean = true;
/** `require`, or any other way to `package.loaded` and the registry. */
export const requiring: boolean = true;
/** The names of library functions, which the debug library and the older dialects look up. */
export const nativeNames: boolean = true;
/** The libraries `js` and `await`. */
export const js: boolean = true;
/** Errors that Lua code catches. */
export const catching: boolean = true;
/** Coroutines or `js.await`. */
export const yielding: boolean = true;
/** `js.await`, as far as a command has to be ready for it. */
export const awaiting: boolean = true;
/** To-be-closed variables, the one of a generic `for` among them. */
export const closing: boolean = true;
/** `__gc` */
export const finalizers: boolean = true;
/** `collectgarbage` or `gcinfo`. */
export const collecting: boolean = true;

/** Files other than the three standard ones. */
export const files: boolean = true;
/** `os.execute` or `io.popen`. */
export const commands: boolean = true;

/** A loop over `ipairs`. */
export const sequenceLoops: boolean = true;
/** A loop over `pairs` or `next`. */
export const tableLoops: boolean = true;

/** Formats that may be wrong. */
export const faultyFormats: boolean = true;
/** `%x`, `%o` and `%u` */
export const unsignedFormats: boolean = true;
/** `%e`, `%f` and `%g` */
export const floatFormats: boolean = true;
/** `%a`, `%c`, `%p` and `%q` */
export const rareFormats: boolean = true;

/** Patterns other than those below. */
export const unknownPatterns: boolean = true;
/** Each `Pattern` by its text, with the source and flags of its regular expression in place of its items. */
export const knownPatterns: [text: string, pattern: object, source: string, flags: string][] = [];
