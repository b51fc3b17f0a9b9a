// The jobs that time the built-in lpeg and cjson. Under lua5.4 they use the C modules, which must be installed.

import { benchPath } from "./engines.js";
import { jobsAt } from "./suites.js";

export function cModuleJobs() {
  return jobsAt(benchPath("programs/c-modules")).map((job) => ({ ...job, group: "C modules" }));
}
