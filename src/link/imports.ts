// Collects the import declarations of an emitted module.

import type * as Js from "estree";
import type * as runtime from "../../runtime/index.ts";
import * as js from "../lower/javascript/builders.ts";

/** Gives what to import in place of a specifier that starts with `moonlift/runtime`. */
export type RuntimeLocator = (specifier: string) => string;

export class Imports {
  /** For each specifier, the local name of each imported one. `*` is the namespace. */
  private readonly sources = new Map<string, Map<string, string>>();
  private readonly locate: RuntimeLocator | undefined;
  private count = 0;

  constructor(locate?: RuntimeLocator) {
    this.locate = locate;
  }

  /** Something from `moonlift/runtime`, as `$name`. */
  runtime(name: keyof typeof runtime): js.Identifier {
    return this.named("moonlift/runtime", name, `$${name}`);
  }

  named(source: string, name: string, local = `$import$${++this.count}`): js.Identifier {
    const names = this.sources.get(source) ?? new Map<string, string>();
    this.sources.set(source, names);
    if (!names.has(name)) names.set(name, local);
    return js.id(names.get(name) as string);
  }

  declarations(): Js.ImportDeclaration[] {
    return [...this.sources].flatMap(([source, names]) =>
      [true, false].flatMap((isNamespace) => {
        const specifiers = [...names]
          .filter(([name]) => (name === "*") === isNamespace)
          .map(([name, local]): Js.ImportDeclaration["specifiers"][number] =>
            isNamespace
              ? { type: "ImportNamespaceSpecifier", local: js.id(local) }
              : { type: "ImportSpecifier", imported: js.id(name), local: js.id(local) },
          );
        if (specifiers.length === 0) return [];
        const path = js.string(
          this.locate && source.startsWith("moonlift/runtime") ? this.locate(source) : source,
        );
        return [{ type: "ImportDeclaration" as const, specifiers, source: path, attributes: [] }];
      }),
    );
  }
}
