// Opens LuaJIT's `string.buffer`.

import type { Site } from "../../calls/sites.ts";
import { fail } from "../../errors/errors.ts";
import { sizes } from "../../limits/budget.ts";
import { current, type State } from "../../state.ts";
import { rawGet, rawLength, rawSet } from "../../tables/raw-access.ts";
import { Table } from "../../tables/table.ts";
import { ByteQueue, type Dictionaries, StringBuffer } from "../../values/string-buffer.ts";
import { typeName } from "../../values/type-name.ts";
import type { LuaValue, Results } from "../../values/values.ts";
import { Arguments } from "../arguments.ts";
import { nativeTable } from "../c/support.ts";
import { decodeValue } from "./decoder.ts";
import { encodeValue } from "./encoder.ts";
import { bufferMethods, exactStringAt, sizeAt } from "./methods.ts";

function readDictionaries(site: Site, options: Table): Dictionaries {
  const places = new Map<LuaValue, number>();
  const read = (name: string, type: string) => {
    const list = rawGet(options, name);
    if (!(list instanceof Table)) return [];
    return Array.from({ length: rawLength(list) }, (_, place) => {
      const entry = rawGet(list, place + 1);
      if (entry !== false && typeName(entry) !== type) fail(site, "bad options table");
      if (!places.has(entry)) places.set(entry, place);
      return entry;
    });
  };
  return { keys: read("dict", "string"), metatables: read("metatable", "table"), places };
}

function encode(site: Site): Results {
  const bytes = encodeValue(site, new Arguments("?", arguments).any(1), undefined);
  current.state.budget?.allocate(bytes.length);
  return bytes;
}

function decode(site: Site): Results {
  const bytes = new ByteQueue();
  bytes.replace(exactStringAt(new Arguments("?", arguments), 1));
  const value = decodeValue(site, bytes, undefined);
  return bytes.length > 0 ? fail(site, "left-over data in buffer") : value;
}

export function openBuffer(state: State): Table {
  const metatable = nativeTable(state, undefined, bufferMethods());
  rawSet(metatable, "__index", metatable);
  /** `new([size] [, options])`. The size is only a hint. */
  function create(site: Site, size: LuaValue): Results {
    const args = new Arguments("?", arguments);
    const position = size instanceof Table ? 1 : 2;
    if (position === 2 && size !== undefined) sizeAt(args, 1);
    state.budget?.allocate(sizes.table);
    const buffer = new StringBuffer(metatable);
    buffer.λbytes = new ByteQueue();
    buffer.λdictionaries = position <= args.count ? readDictionaries(site, args.table(position)) : undefined;
    return buffer;
  }
  return nativeTable(state, undefined, { new: create, encode, decode });
}
