// Table constructors.

import type * as Lua from "../../syntax/ast.ts";
import type { Context } from "../context.ts";
import * as js from "../javascript/builders.ts";
import { placeAt } from "../statements/places.ts";
import { expandedList, results } from "./call.ts";
import { Evaluation, isReadLate, isSimple, tight } from "./operands.ts";

/** With more keys than this, a table is taken for a dictionary. */
const largestShape = 100;
/** Up to this many items are passed as arguments: see `arrayOf` in the runtime. */
const mostArguments = 16;

/**
 * One constructor for each list of keys, so that such tables share a hidden class:
 *
 *     const $Shape1 = $shape(function ($1, $2) { this.λmeta = undefined; this.x = $1; this.y = $2; });
 */
function shapeOf(context: Context, keys: string[], identity = JSON.stringify(keys)): js.Identifier {
  return context.chunk.hoist(`shape ${identity}`, "$Shape", (name) => {
    const parameters = keys.map((_, index) => js.id(`$${index + 1}`));
    const set = (key: string, value: js.Expression) =>
      js.statement(js.assign(js.member({ type: "ThisExpression" }, key), value));
    const body = [set("λmeta", js.nil()), ...keys.map((key, index) => set(key, parameters[index]))];
    return js.declare("const", [[name, context.helper("shape", js.functionOf(null, parameters, body))]]);
  });
}

/** The keys of the shape that a constructor fills in source order, with all its items as one. */
function shapeKeys(fields: Lua.Field[]): string[] | undefined {
  const keys = new Set<string>();
  for (const [index, { key }] of fields.entries()) {
    if (key === undefined && index > 0 && fields[index - 1].key === undefined) continue;
    const name = key === undefined ? "λarray" : key.type === "String" ? key.value : undefined;
    if (name === undefined || keys.has(name) || keys.size === largestShape) return undefined;
    keys.add(name);
  }
  return [...keys];
}

function fieldValue(context: Context, { key, value }: Lua.Field): js.Expression {
  if (key?.type === "String") context.chunk.suggestName(value, key.value, key);
  return tight(context, value);
}

/** `key, value`, or `($1 = value, key), $1` where the value could change the key. */
function pairOf(context: Context, field: Lua.Field): js.Expression[] {
  const { key, value } = field;
  if (key === undefined) return [context.chunk.helper("item"), fieldValue(context, field)];
  if (!isReadLate(context, key) || isSimple(context, value))
    return [tight(context, key), fieldValue(context, field)];
  const evaluation = new Evaluation(context);
  const held = evaluation.hold(fieldValue(context, field));
  return [evaluation.before(tight(context, key)), held];
}

/** `$construct(site, [key, value, $item, value, …], lastValues)` */
function lowerGeneralTable(context: Context, node: Lua.TableConstructor): js.Expression {
  const last = node.fields.at(-1) as Lua.Field;
  const isOpen = last.key === undefined && !context.chunk.facts.functions.givesOne(last.value);
  const pairs = node.fields.slice(0, isOpen ? -1 : undefined).flatMap((field) => pairOf(context, field));
  const rest = isOpen ? [js.array(expandedList(context, [last.value]))] : [];
  return context.helper("construct", context.site(placeAt(node, "newindex")), js.array(pairs), ...rest);
}

export function lowerTable(context: Context, node: Lua.TableConstructor): js.Expression {
  const { fields } = node;
  const givesOne = (value: Lua.Expression) => context.chunk.facts.functions.givesOne(value);
  if (fields.length === 0) {
    const family = context.chunk.profile.debug ? undefined : context.chunk.facts.families.get(node);
    return js.construct(family ? shapeOf(context, [], family) : context.chunk.helper("Table"), []);
  }
  // A step into a statement would enter the shape's constructor.
  const keys = context.chunk.profile.debug ? undefined : shapeKeys(fields);
  if (keys === undefined) return lowerGeneralTable(context, node);
  if (fields.length === 1 && !fields[0].key && !givesOne(fields[0].value)) {
    return context.helper("listOf", results(context, fields[0].value));
  }
  const itemValues = fields.filter(({ key }) => key === undefined).map(({ value }) => value);
  const isLast = fields.at(-1)?.key === undefined;
  const items = () => [
    js.nil(),
    ...(isLast ? expandedList(context, itemValues) : itemValues.map((value) => tight(context, value))),
  ];
  const isShort =
    itemValues.length <= mostArguments && !(isLast && !givesOne(itemValues.at(-1) as Lua.Expression));
  if (itemValues.length === fields.length)
    return isShort
      ? context.helper("list", ...items())
      : js.construct(context.chunk.helper("Table"), [js.array(items())]);
  const array = () => (isShort ? context.helper("arrayOf", ...items()) : js.array(items()));
  const named = fields.filter(({ key }) => key !== undefined);
  const values = keys.map((key) =>
    key === "λarray" ? array() : fieldValue(context, named.shift() as Lua.Field),
  );
  return js.construct(shapeOf(context, keys), values);
}
