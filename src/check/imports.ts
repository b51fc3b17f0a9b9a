// Recognises globals that a module installs under computed names, as `_G[name] = value` does.

import type { Expression, Node } from "../syntax/ast.ts";
import { walk } from "../syntax/walk.ts";
import type { ParsedFile } from "./finding.ts";
import type { Slot, Slots } from "./slots.ts";
import type { StandardLibrary } from "./standard-library.ts";

interface FileFacts {
  /** The tables that it stores into under a computed key, or hands to a function that may. */
  filled: Set<Slot | undefined>;
  strings: Set<string>;
  required: Set<ParsedFile>;
  /** The names that it asks for with `rawget`, and so knows to be optional. */
  probed: Set<Slot | undefined>;
}

/** Such a name is taken for defined if the program spells it somewhere, so misspellings are still found. */
export class Imports {
  private readonly facts = new Map<ParsedFile, FileFacts>();
  /** The names of the checked modules and of their fields. */
  private readonly exported = new Set<string>();
  private readonly slots: Slots;
  private readonly library: StandardLibrary;

  constructor(files: ParsedFile[], slots: Slots, library: StandardLibrary) {
    this.slots = slots;
    this.library = library;
    for (const file of files) {
      const facts: FileFacts = {
        filled: new Set(),
        strings: new Set(),
        required: new Set(),
        probed: new Set(),
      };
      this.facts.set(file, facts);
      walk(file.chunk, (node) => void this.record(node, file, facts));
      this.exported.add(file.filename.replace(/^.*[\\/]|\.lua$/g, ""));
      for (const { name, definitions } of slots.resultOf(file)?.fields.values() ?? []) {
        if (definitions.length > 0) this.exported.add(name);
      }
    }
  }

  mayDefine(slot: Slot, file: ParsedFile): boolean {
    const own = this.facts.get(file);
    if (!own || own.probed.has(slot)) return true;
    return [file, ...own.required].some((installer) => {
      const facts = this.facts.get(installer);
      if (!facts?.filled.has(slot.parent)) return false;
      const isCopied = [...facts.filled].some(
        (table) => table?.name && this.library.has(`${table.name}.${slot.name}`),
      );
      return isCopied || this.exported.has(slot.name) || facts.strings.has(slot.name);
    });
  }

  private record(node: Node, file: ParsedFile, { filled, strings, required, probed }: FileFacts): void {
    const slots = this.slots;
    const tableIn = (value: Expression) => slots.of(value, file);
    if (node.type === "String") strings.add(node.value);
    if (node.type === "Assignment") {
      for (const target of node.targets) {
        if (target.type === "Index" && target.key.type !== "String") filled.add(tableIn(target.object));
      }
    }
    if (node.type !== "Call") return;
    const [table, key] = node.arguments;
    const callee = slots.calleeOf(node, file);
    const path = (callee && slots.pathOf(callee)) ?? "";
    const module = slots.requiredBy(node, file);
    if (module) required.add(module);
    // By convention, as in Penlight, `import(t)` copies a table's fields to the globals.
    if (callee?.name === "import") filled.add(slots.globals);
    if (path === "rawget" && key?.type === "String") probed.add(tableIn(table)?.field(key.value));
    if (path === "rawset" ? key?.type !== "String" : !this.library.has(path)) {
      for (const argument of node.arguments) filled.add(tableIn(argument));
    }
  }
}
