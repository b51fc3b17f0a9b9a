// The members of `table`, in every dialect.

export * from "./lasting-members.ts";
export { foreach, foreachi, getn, maxn, setn } from "./legacy.ts";
