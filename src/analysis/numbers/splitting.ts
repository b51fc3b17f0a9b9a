// Which locals may be kept in several JavaScript variables.

import type { FlowKinds } from "../kinds/flow-kinds.ts";
import type { Heat } from "../kinds/heat.ts";
import type { Kinds } from "../kinds/kinds.ts";
import type { Scopes, Variable } from "../scopes/scope-facts.ts";

/** What the passes that split locals read. */
export interface SplittingFacts {
  dialect: { hasIntegers: boolean };
  scopes: Scopes;
  kinds: Kinds;
  flow: FlowKinds;
  heat: Heat;
  receivers: ReadonlySet<Variable>;
  reflection: { trace: object | undefined };
  isOpen(variable: Variable): boolean;
}

export function maySplit(
  variable: Variable,
  { kinds, reflection, receivers, isOpen }: SplittingFacts,
): boolean {
  const { role, captured, attribute, name } = variable;
  const isPlainLocal = role === "local" && !captured && attribute === undefined && name !== "_ENV";
  if (receivers.has(variable)) return false;
  return isPlainLocal && !reflection.trace && !isOpen(variable) && !kinds.ofVariable(variable).loose;
}
