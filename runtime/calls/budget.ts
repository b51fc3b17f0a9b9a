// The error of the step budget, for the reader of rockspecs.

export { StepLimitError } from "../limits/limit-error.ts";
