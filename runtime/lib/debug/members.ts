// The members of `debug`, in every dialect.

export { getAnyEnvironment as getfenv, setAnyEnvironment as setfenv } from "./environments.ts";
export * from "./lasting-members.ts";
