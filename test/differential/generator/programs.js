// The fast-check arbitrary of whole programs. Each ends, and does nothing that Lua leaves unspecified.

import fc from "fast-check";
import { expression, values } from "./expressions.js";
import { mainVarargs, preamble } from "./lua55.js";
import { Scope } from "./scope.js";
import { declaration, showVariables, statement } from "./statements.js";
import { lua, render, replaceable, simplifications } from "./tree.js";

const wrapped = (body, name = "") => lua`return (function(...${name})\n${body}end)(...)`;

/** The main function of a chunk is lowered as cold code, and any other as hot code with a twin. */
const settings = [
  (body) => body,
  (body) => lua`-- coroutine\n${body}`,
  wrapped,
  (body, name) => lua`-- coroutine\n${wrapped(body, name)}`,
];

function generate(random, version) {
  const scope = new Scope(random, version, { expression, values, statement });
  const varargName = mainVarargs(scope);
  scope.varargName = scope.owner.varargName = varargName;
  const locals = scope.several(2, 3, () =>
    replaceable([declaration(scope.with({ depth: 1, declare: scope.declare.bind(scope) })), "\n"], ""),
  );
  const body = lua`${preamble(scope)}${locals}${scope.statements(3, 5)}${replaceable(showVariables(scope), "")}\n`;
  if (varargName) return scope.pick(settings.slice(2))(body, varargName);
  return replaceable(scope.pick(settings)(body), body);
}

const programOf = (tree) => new fc.Value(render(tree), tree);

class Programs extends fc.Arbitrary {
  constructor(version) {
    super();
    this.version = version;
  }

  generate(random) {
    return programOf(generate(random, this.version));
  }

  canShrinkWithoutContext() {
    return false;
  }

  shrink(_source, tree) {
    return new fc.Stream(simplifications(tree)).map(programOf);
  }
}

export const programs = (version) => new Programs(version);
