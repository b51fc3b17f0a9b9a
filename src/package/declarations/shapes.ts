// The shapes that a module's declarations promise, for runtime/interop/shapes.ts to keep.

import type { ShapeDescription } from "../../../runtime/interop/shapes.ts";
import { encodeText } from "../../../runtime/interop/text.ts";
import type { ModuleFacts } from "../../link/module-facts.ts";
import type * as Lua from "../../syntax/ast.ts";
import type { TypeDefinition } from "./annotations.ts";
import { Catalog, type Value } from "./catalog.ts";
import { resultFinderOf } from "./results.ts";
import { signaturesOf, withoutSelf } from "./signatures.ts";
import type { FunctionType, LuaType, Slot } from "./type-syntax.ts";

interface Shape {
  form?: ShapeDescription["form"];
  fields: Map<string, Shape | undefined>;
  others?: Shape;
  incoming?: Shape;
  outgoing?: Shape;
}

const emptyShape = (form?: Shape["form"]): Shape => ({ form, fields: new Map() });
const isNamed = (type: LuaType, pattern: RegExp) => type.kind === "name" && pattern.test(type.name);
const isScalar = (type: LuaType) =>
  type.kind === "literal" || isNamed(type, /^(nil|void|boolean|bool|true|false|string|number|integer)$/);

/** Each method takes the direction: JavaScript's arrays and objects need no help, except with number keys. */
class ShapeFinder {
  private readonly catalog: Catalog;
  /** What has been found for each direction. A shape is listed before it is filled, since it may contain itself. */
  private readonly known = [new Map<object, Shape>(), new Map<object, Shape>()];

  constructor(catalog: Catalog) {
    this.catalog = catalog;
  }

  /** `owner` is the table of which it is a field. */
  ofValue(given: Value, owner?: Value): Shape | undefined {
    const { catalog } = this;
    const value = catalog.follow(given);
    const declared = [given, value]
      .flatMap((each) => catalog.annotationsOf(each))
      .find(({ type }) => type)?.type;
    if (declared) return this.ofType(declared.kind === "function" ? withoutSelf(declared) : declared, false);
    const code = value.outline.value;
    return this.once(value.outline, false, () => {
      if (code?.type === "Function")
        return this.ofCode(value, code, code.parameters[0]?.name === "self", owner);
      const definition = catalog.definitionOf(given) ?? catalog.definitionOf(value);
      const shape = emptyShape();
      if (definition?.tag === "class") this.addClass(shape, definition, false, new Set());
      else this.addMembers(shape, value);
      const call = catalog.callOf(value);
      if (call?.outline.value?.type !== "Function") return shape;
      return { ...this.ofCode(call, call.outline.value, true, value), ...shape };
    });
  }

  private once(key: object, isInput: boolean, find: () => Shape | undefined): Shape {
    const known = this.known[Number(isInput)];
    const shape = known.get(key) ?? emptyShape();
    if (known.has(key)) return shape;
    known.set(key, shape);
    return Object.assign(shape, find());
  }

  private addMembers(shape: Shape, table: Value): void {
    for (const [key, field] of this.catalog.fieldsOf(table))
      if (!key.startsWith("__")) shape.fields.set(key, this.ofValue(field, table));
  }

  private addClass(
    shape: Shape,
    definition: TypeDefinition,
    isInput: boolean,
    seen: Set<TypeDefinition>,
  ): void {
    seen.add(definition);
    for (const type of definition.types) {
      const parent = type.kind === "name" ? this.catalog.definitions.get(type.name) : undefined;
      if (parent?.tag === "class" && !seen.has(parent)) this.addClass(shape, parent, isInput, seen);
    }
    if (!isInput)
      for (const table of this.catalog.classTables.get(definition) ?? []) this.addMembers(shape, table);
    if (!definition.isInferred) this.addRecord(shape, definition, isInput);
  }

  private addRecord(
    shape: Shape,
    { fields, others }: { fields: Slot[]; others?: [LuaType, LuaType] },
    isInput: boolean,
  ): void {
    for (const { name, type } of fields)
      shape.fields.set(
        encodeText(name),
        this.ofType(type.kind === "function" ? withoutSelf(type) : type, isInput),
      );
    if (others) shape.others = this.ofType(others[1], isInput);
    if (others && isNamed(others[0], /^(integer|number)$/)) shape.form = "numbered";
    else if (!isInput) shape.form = others ? "map" : (shape.form ?? "record");
  }

  private ofCode(value: Value, code: Lua.FunctionExpression, dropsFirst: boolean, owner?: Value): Shape {
    const { main, overloads } = signaturesOf(this.catalog, value, code, dropsFirst);
    const results =
      main.results.length > 0
        ? main.results
        : resultFinderOf(this.catalog).resultsOf(value, code, dropsFirst ? owner : undefined);
    const own = this.ofSignature({ ...main, results }, false);
    // Which overload a call has taken is not known, so only results on which all agree are promised.
    const spelling = (slots: Slot[]) => JSON.stringify(slots.map(({ type }) => type));
    if (overloads.length === 0) return own;
    const agree = overloads.every(
      (other) => other.results.length === 0 || spelling(other.results) === spelling(results),
    );
    return { ...emptyShape(), outgoing: agree ? own.outgoing : undefined };
  }

  private ofSignature({ parameters, results }: FunctionType, isInput: boolean): Shape {
    const [given, returned] = [this.ofSlots(parameters, !isInput), this.ofSlots(results, isInput)];
    return { ...emptyShape(), incoming: isInput ? returned : given, outgoing: isInput ? given : returned };
  }

  private ofSlots(slots: Slot[], isInput: boolean): Shape {
    const shape = emptyShape();
    for (const [position, slot] of slots.entries()) {
      const own = this.ofType(slot.type, isInput);
      if (slot.name === "...") shape.others = own;
      else shape.fields.set(`${position}`, own);
    }
    return shape;
  }

  private ofType(type: LuaType, isInput: boolean): Shape | undefined {
    const shape = emptyShape(
      (type.kind === "array" || type.kind === "tuple") && !isInput ? "list" : undefined,
    );
    switch (type.kind) {
      case "literal":
        return undefined;
      case "union": {
        const members = type.members.filter((member) => !isScalar(member));
        const shapes = members.map((member) => this.ofType(member, isInput));
        if (shapes.length === 1) return shapes[0];
        return shapes.every((each) => each?.form === shapes[0]?.form)
          ? emptyShape(shapes[0]?.form)
          : undefined;
      }
      case "array":
        return { ...shape, others: this.ofType(type.element, isInput) };
      case "tuple":
        for (const [index, member] of type.members.entries())
          shape.fields.set(`${index + 1}`, this.ofType(member, isInput));
        return shape;
      case "function":
        return this.ofSignature(type, isInput);
      case "record":
        this.addRecord(shape, type, isInput);
        return shape;
      default:
        return this.ofName(type.name, type.arguments, isInput);
    }
  }

  private ofName(name: string, [key, value]: LuaType[], isInput: boolean): Shape | undefined {
    if (name === "table")
      return value && this.ofType({ kind: "record", fields: [], others: [key, value] }, isInput);
    const definition = this.catalog.definitions.get(name);
    if (definition === undefined) return undefined;
    return this.once(definition, isInput, () => {
      if (definition.tag !== "class")
        return this.ofType({ kind: "union", members: definition.types }, isInput);
      const shape = emptyShape();
      this.addClass(shape, definition, isInput, new Set());
      return shape;
    });
  }
}

function partsOf({ fields, others, incoming, outgoing }: Shape): Shape[] {
  return [...fields.values(), others, incoming, outgoing].filter((part) => part !== undefined);
}

/** Those shapes that have a form or lead to one, the root last. */
function describe(root: Shape): ShapeDescription[] {
  const holders = new Map<Shape, Shape[]>([[root, []]]);
  for (const shape of holders.keys())
    for (const part of partsOf(shape)) holders.get(part)?.push(shape) ?? holders.set(part, [shape]);
  const needed = new Set([...holders.keys()].filter(({ form }) => form));
  for (const shape of needed) for (const holder of holders.get(shape) ?? []) needed.add(holder);
  const kept = [...holders.keys()].filter((shape) => needed.has(shape)).reverse();
  const places = new Map<Shape | undefined, number>(kept.map((shape, place) => [shape, place]));
  return kept.map(({ form, fields, others, incoming, outgoing }) => {
    // A field that promises nothing is listed only to keep it from the promise for all others.
    const listed = [...fields].filter(([, field]) => places.has(field) || places.has(others));
    return {
      form,
      fields:
        listed.length === 0
          ? undefined
          : Object.fromEntries(listed.map(([key, field]) => [key, places.get(field) ?? -1])),
      others: places.get(others),
      incoming: places.get(incoming),
      outgoing: places.get(outgoing),
    };
  });
}

/** Only a text for which this is true can promise a shape of its own. */
export function hasAnnotations(source: string): boolean {
  return /--(-|\[=*\[)\s*@/.test(source);
}

/** The shape of the module's result comes last. There are none if it promises nothing. */
export function shapesOf(module: ModuleFacts, catalog?: Catalog): ShapeDescription[] {
  const outline = module.outlines.result;
  const isAnnotated = ({ facts }: ModuleFacts) => hasAnnotations(facts.chunk.source);
  if (outline === undefined || !(catalog?.modules ?? [module]).some(isAnnotated)) return [];
  const shape = new ShapeFinder(catalog ?? new Catalog([module], () => undefined)).ofValue({
    outline,
    module,
  });
  return shape ? describe(shape) : [];
}
