// A map from the names of one chunk. Every pass asks it, and an index by offset answers faster than a `Map`.

import type { Name } from "../../syntax/ast.ts";

export class NameMap<Value> {
  /** In the order in which they were added. */
  readonly names: Name[] = [];
  private readonly values: (Value | undefined)[] = [undefined];
  /** For each offset at which a name starts, the place of its value. */
  private readonly places: Int32Array;

  constructor(source: string) {
    this.places = new Int32Array(source.length + 1);
  }

  get(name: Name): Value | undefined {
    return this.values[this.places[name.start]];
  }

  set(name: Name, value: Value): void {
    this.names.push(name);
    this.places[name.start] = this.values.push(value) - 1;
  }
}
