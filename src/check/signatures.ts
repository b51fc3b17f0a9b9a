// Finds the signature of the function that a call certainly reaches.

import type { Call, FunctionExpression, MethodCall } from "../syntax/ast.ts";
import type { ParsedFile } from "./finding.ts";
import { failsOnNil } from "./nil-parameters.ts";
import type { Definition, Slot, Slots } from "./slots.ts";
import type { Signature, StandardLibrary } from "./standard-library.ts";

/** How many calls deep a parameter is followed. */
const maxDepth = 4;

export class Signatures {
  private readonly slots: Slots;
  private readonly library: StandardLibrary;
  private readonly known = new Map<FunctionExpression, Signature>();
  private depth = 0;

  constructor(slots: Slots, library: StandardLibrary) {
    this.slots = slots;
    this.library = library;
  }

  of(call: Call | MethodCall, file: ParsedFile): Signature | undefined {
    const slot = this.slots.calleeOf(call, file);
    if (!slot) return undefined;
    const path = this.slots.pathOf(slot) ?? "";
    if (this.library.has(path)) {
      const isReplaced = slot.definitions.length > 0 || slot.parent?.definitions.length;
      return isReplaced ? undefined : this.library.get(path);
    }
    const definition = this.soleDefinition(slot);
    return definition?.value?.type === "Function"
      ? this.ofFunction(definition.value, definition.file)
      : undefined;
  }

  /** A plain assignment to a field of a table from elsewhere may only be filling in a default. */
  private soleDefinition({ definitions, parent }: Slot): Definition | undefined {
    const [definition] = definitions;
    if (definitions.length !== 1) return undefined;
    for (let table = parent; table; table = table.parent) if (table.definitions.length > 1) return undefined;
    const isOwnTable =
      !parent || parent === this.slots.globals || parent.definitions[0]?.value?.type === "Table";
    return isOwnTable || definition.isDeclaration ? definition : undefined;
  }

  private ofFunction(node: FunctionExpression, file: ParsedFile): Signature {
    const known = this.known.get(node);
    if (known) return known;
    const parameters = file.scopes.functions.get(node)?.parameters ?? [];
    const needed: boolean[] = [];
    const needs = (index: number) => {
      if (needed[index] !== undefined || index >= parameters.length || this.depth >= maxDepth)
        return needed[index] ?? false;
      this.depth++;
      needed[index] = false;
      needed[index] = failsOnNil(
        parameters[index],
        node.body,
        (call, at) => this.of(call, file)?.needsValue(at) ?? false,
      );
      this.depth--;
      return needed[index];
    };
    // `function() end` is a placeholder for one that may take more.
    const isVararg = node.isVararg || (parameters.length === 0 && node.body.statements.length === 0);
    const signature = {
      parameters: parameters.map(({ name }) => name),
      isVararg,
      needsArgument: needs,
      needsValue: needs,
    };
    this.known.set(node, signature);
    return signature;
  }
}
