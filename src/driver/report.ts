// What each pass has found, as lines for a reader.

import type { Decisions, Findings, Plan } from "../analysis/facts.ts";
import { Temperature } from "../analysis/kinds/heat.ts";
import { type Kind, Type } from "../analysis/kinds/kind.ts";
import type { FunctionScope, Variable } from "../analysis/scopes/scope-facts.ts";
import type * as Lua from "../syntax/ast.ts";
import { readableText } from "../syntax/source.ts";
import { decidingPasses, findingPasses } from "./passes.ts";

export type PassName = keyof Findings | keyof Decisions;
export const passNames = Object.keys({ ...findingPasses, ...decidingPasses }) as PassName[];

/** A piece of the source, or the whole chunk, and what was found of it. */
type Note = [subject: Lua.Span | undefined, finding: string | false | undefined];

const longestQuotation = 40;

function describeKind({ types, min, max, loose }: Kind): string {
  const names = ["nil", "boolean", "integer", "float", "string", "table", "function", "other"] as const;
  const bounds = min === max ? ` ${min}` : Number.isFinite(max - min) ? ` from ${min} to ${max}` : "";
  const listed = (mask: number) =>
    names
      .filter((name) => mask & Type[name])
      .map((name) => (name === "integer" && mask === types ? name + bounds : name));
  const text =
    types === Type.any
      ? "anything"
      : listed(types).length > 4
        ? `not ${listed(~types).join(" or ")}`
        : listed(types).join(" or ");
  return loose ? `${text}, loose` : text;
}

function eachFunction({ scopes }: Plan, describe: (scope: FunctionScope) => Note[1]): Note[] {
  return [...scopes.functions.values()].map((scope) => [scope.parent && scope.node, describe(scope)]);
}

function eachVariable({ scopes }: Plan, describe: (variable: Variable) => Note[1]): Note[] {
  const variables = [...scopes.functions.values()].flatMap((scope) => scope.variables);
  return variables.filter(({ declaration }) => declaration).map((one) => [one.declaration, describe(one)]);
}

function all(nodes: Iterable<Lua.Span>, finding: string): Note[] {
  return Array.from(nodes, (node) => [node, finding]);
}

function phrases(findings: Record<string, unknown>): string {
  return Object.keys(findings)
    .filter((phrase) => findings[phrase])
    .join(", ");
}

const notesOf: Record<PassName, (plan: Plan) => Note[]> = {
  lines: ({ chunk, lines }) => [[undefined, `ends on line ${lines.position(chunk.source.length).line}`]],
  scopes: (plan) =>
    eachVariable(plan, ({ role, captured, writes }) =>
      phrases({ [role]: true, captured, reassigned: writes.length }),
    ),
  gotos: ({ gotos }) =>
    [...gotos].map(([label, jumps]) => [
      label,
      `reached from line ${jumps.map(({ line }) => line).join(", ")}`,
    ]),
  reuse: (plan) =>
    eachFunction(plan, (scope) => plan.reuse.functions.has(scope) && "may give its last closure again"),
  words: ({ words }) => [[undefined, `spells ${words.size} names and strings`]],
  memory: (plan) =>
    eachFunction(plan, ({ node }) => plan.memory.isMentionedIn(node) && "could notice a collection"),
  finalization: (plan) =>
    eachFunction(plan, (scope) => plan.finalization.detached.has(scope) && "can be rebuilt"),
  reflection: (plan) => [
    [undefined, plan.reflection.strength && `shows its ${plan.reflection.strength} to the debug library`],
    ...eachVariable(plan, (variable) => plan.reflection.isCell(variable) && "lives in a cell"),
  ],
  isOpen: (plan) => eachVariable(plan, (variable) => plan.isOpen(variable) && "may be changed from outside"),
  functions: (plan) =>
    eachFunction(plan, (scope) => {
      const { returnsOne, makesTailCalls } = plan.functions.of(scope);
      return phrases({ "returns one value": returnsOne, "makes tail calls": makesTailCalls });
    }),
  protectedCalls: ({ protectedCalls }) => all(protectedCalls.errors, "is returned to pcall, not thrown"),
  kinds: (plan) => eachVariable(plan, (variable) => describeKind(plan.kinds.ofVariable(variable))),
  heat: ({ scopes, heat }) =>
    scopes.statements.map((node) => [node, Object.keys(Temperature)[heat.of(node)]]),
  chains: ({ chains }) => [...chains.links].map(([node, links]) => [node, `cut into ${links.length} links`]),
  flow: ({ flow }) => [...flow.narrowed].map(([name, kind]) => [name, describeKind(kind)]),
  receivers: (plan) =>
    eachVariable(plan, (variable) => plan.receivers.has(variable) && "is checked for nil once"),
  guesses: ({ scopes, guesses }) =>
    scopes.indexings.map((node) => [
      node,
      node.key.type === "String"
        ? guesses.mayBeAbsent(node.key.value) && "may well be inherited or nil"
        : guesses.isNumber(node.key) && "probably has a number for its key",
    ]),
  families: ({ families }) =>
    [...families].map(([node, family]) => [node, `grows like others with ${family}`]),
  wideIntegers: (plan) =>
    eachVariable(plan, (variable) => plan.wideIntegers.isSplit(variable) && "is kept as two halves"),
  mixedNumbers: (plan) =>
    eachVariable(plan, (variable) => plan.mixedNumbers.isSplit(variable) && "is kept as a tag and a float"),
  numberForms: ({ numberForms }) => [...numberForms.forms].map(([node, { name }]) => [node, name]),
  yields: (plan) => eachFunction(plan, (scope) => plan.yields.bodyOf(scope)),
};

/** `3:9  width * height: guarded`, in the order of the source. */
export function reportPass(plan: Plan, name: PassName): string[] {
  const describe = ([subject, finding]: Note) => {
    if (subject === undefined) return `the chunk: ${finding}`;
    const { line, column } = plan.lines.position(subject.start);
    // A method's `self` is not written.
    const [text] = readableText(plan.chunk.source.slice(subject.start, subject.end) || "self").split(
      /[\r\n]/,
    );
    const quotation = text.length > longestQuotation ? `${text.slice(0, longestQuotation)}…` : text;
    return `${line}:${column + 1}  ${quotation}: ${finding}`;
  };
  return notesOf[name](plan)
    .filter(([, finding]) => finding)
    .sort(([left], [right]) => (left?.start ?? -1) - (right?.start ?? -1))
    .map(describe);
}
