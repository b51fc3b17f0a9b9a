// The system calls that only the built-in C modules make. Every string here is a byte string.

/** Times are whole seconds. */
export type FileStatus = Record<
  "dev" | "ino" | "mode" | "nlink" | "uid" | "gid" | "rdev" | "size" | "blocks" | "blksize",
  bigint
> &
  Record<"access" | "modification" | "change", bigint>;

/** An operation that fails throws a `SystemFailure`. */
export interface Posix {
  /** What Debian calls this kind of machine in the names of folders, such as `x86_64-linux-gnu`. */
  readonly multiarch: string | undefined;
  status(path: string, followsLinks: boolean): FileStatus;
  /** The names in a directory, in the system's order, without `.` and `..`. */
  list(path: string): string[];
  currentDirectory(): string;
  changeDirectory(path: string): void;
  makeDirectory(path: string): void;
  removeDirectory(path: string): void;
  link(target: string, path: string, isSymbolic: boolean): void;
  readLink(path: string): string;
  /** Makes a link that no one else can make until it is freed, or the process ends. Gives the way to free it. */
  lock(path: string): () => void;
  setTimes(path: string, access: number, modification: number): void;
  isTerminal(descriptor: number): boolean;
  sleep(seconds: number): void;
}
