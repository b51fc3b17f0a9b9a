// One state's side of the boundary: converts values, remembers their counterparts, and enters Lua.

import { callBack } from "../calls/calls.ts";
import { byteString } from "../host/bytes.ts";
import type { Allowance } from "../limits/budget.ts";
import { current, type State } from "../state.ts";
import { index, setIndex } from "../tables/indexing.ts";
import { metamethod } from "../tables/metatables.ts";
import { Table } from "../tables/table.ts";
import * as uses from "../uses.ts";
import { floatToInteger, integer } from "../values/numbers.ts";
import { Float, first, type LuaValue, type Results } from "../values/values.ts";
import type { Bridge, Converter } from "./bridge.ts";
import { captureTrace, toException } from "./failures.ts";
import { exportFunction, type HostFunction, importFunction, isClass, isImported } from "./functions.ts";
import { HostError, HostObject, openFunctionFields } from "./host-object.ts";
import { isMap, liveTable } from "./live-table.ts";
import { liveKey, type Marked, multipleKey } from "./markers.ts";
import { copyIn, isPlainData, ownerKey, type PlainData, viewInfo } from "./plain-data.ts";
import { decodeText, encodeText } from "./text.ts";
import { viewOf } from "./view.ts";

/** A coroutine or a file, which JavaScript can only hold and hand back. */
class LuaHandle {}

/** Of any realm. */
function isBytes(value: unknown): value is Uint8Array {
  return ArrayBuffer.isView(value) && (value as Uint8Array)[Symbol.toStringTag] === "Uint8Array";
}

class StateBridge implements Bridge {
  declare readonly state: State;
  private readonly hostValues = new WeakMap<object, object>();
  readonly luaValues = new WeakMap<object, LuaValue>();
  readonly exceptions = new WeakMap<object, LuaValue>();
  private readonly liveTables = new WeakMap<object, Table>();
  readonly access = { index, setIndex, metamethod };
  sharesObjects = false;

  constructor(state: State) {
    this.state = state;
  }

  /** Only ASCII crosses as it is. Any other text is made anew each time, which a limit on bytes has to see. */
  private recoded(original: unknown, text: string): string {
    if (uses.limits && text !== original) this.state.budget?.allocate(text.length);
    return text;
  }

  toHost(value: LuaValue): unknown {
    if (typeof value === "string") return this.recoded(value, decodeText(value));
    if (typeof value !== "object" && typeof value !== "function") return value;
    if (value instanceof Table) return viewOf(this, value);
    if (value instanceof Float) return value.λfloat;
    if (value instanceof HostObject) return value.λobject;
    if (isImported(value)) return value.λhost;
    let counterpart = this.hostValues.get(value);
    if (counterpart === undefined) {
      counterpart =
        typeof value === "function"
          ? exportFunction(this, value)
          : Object.defineProperty(new LuaHandle(), ownerKey, { value: this });
      this.hostValues.set(value, counterpart);
      this.luaValues.set(counterpart, value);
    }
    return counterpart;
  }

  toLua(value: unknown, copies?: Map<PlainData, Table>): LuaValue {
    const hasIntegers = !uses.olderDialects || this.state.hasIntegers;
    if (typeof value === "number") return hasIntegers ? (floatToInteger(value) ?? value) : value;
    if (typeof value === "string") return this.recoded(value, encodeText(value));
    if (typeof value === "boolean") return value;
    if (value === undefined || value === null) return undefined;
    if (typeof value === "bigint") {
      if (BigInt.asIntN(64, value) !== value) throw new TypeError(`${value} does not fit in a Lua integer`);
      return hasIntegers ? integer(value) : Number(value);
    }
    if (typeof value === "symbol") return new HostObject(this, value);
    const marked = (value as Marked)[liveKey];
    if (marked)
      return Symbol.toStringTag in marked && !isMap(marked) ? this.reference(marked) : this.share(marked);
    if ((value as Marked)[multipleKey]) throw new TypeError("multiple() can only be returned to Lua");
    if (!isPlainData(value))
      return isBytes(value) ? this.recoded(value, byteString(value)) : this.reference(value);
    const view = viewInfo(value);
    if (view?.bridge === this) return view.table;
    return this.sharesObjects && !view ? this.share(value) : copyIn(this, value, copies ?? new Map());
  }

  toLuaList(values: unknown[]): LuaValue[] {
    let copies: Map<PlainData, Table> | undefined;
    for (let index = 0; index < values.length; index++) {
      if (typeof values[index] === "object") copies ??= new Map();
      values[index] = this.toLua(values[index], copies);
    }
    return values as LuaValue[];
  }

  toHostList(values: readonly LuaValue[]): unknown[] {
    return values.map((value) => this.toHost(value));
  }

  toResults(value: unknown, converter: Converter = this): Results {
    const values = typeof value === "object" && (value as Marked | null)?.[multipleKey];
    if (values) return converter.toLuaList([...values]);
    return converter === this ? this.toLua(value) : converter.toLuaList([value])[0];
  }

  toLive(value: unknown): LuaValue {
    const own = (value as Marked | undefined)?.[liveKey] ?? value;
    return isMap(own) ? this.share(own) : isBytes(own) ? this.reference(own) : this.toField(value);
  }

  toField(value: unknown): LuaValue {
    const isOwnData = isPlainData(value) && !viewInfo(value) && !(value as Marked)[liveKey];
    return isOwnData ? this.share(value) : this.toLua(value);
  }

  share(object: object): Table {
    if (!this.liveTables.has(object)) this.liveTables.set(object, liveTable(this, object));
    return this.liveTables.get(object) as Table;
  }

  reference(object: object, isError = object instanceof Error): LuaValue {
    let value = this.luaValues.get(object);
    if (value === undefined) {
      if (uses.limits) this.state.budget?.link();
      if (isClass(object)) openFunctionFields(this);
      if (typeof object === "function") value = importFunction(this, object as HostFunction);
      else value = isError ? new HostError(this, object) : new HostObject(this, object);
      this.luaValues.set(object, value);
    }
    return value;
  }

  toLuaError(exception: unknown): LuaValue {
    if (typeof exception !== "object" || !exception || viewInfo(exception)) return this.toLua(exception);
    if (!this.exceptions.has(exception)) this.exceptions.set(exception, this.reference(exception, true));
    return this.exceptions.get(exception);
  }

  run<Result>(action: () => Result, allowance?: Allowance): Result {
    const { state, coroutine, handler } = current;
    const { budget } = this.state;
    const isOutermost = uses.limits && budget?.enter(allowance);
    current.state = this.state;
    current.coroutine = undefined;
    current.handler = captureTrace;
    try {
      const result = action();
      // A limit holds even if a JavaScript function has caught it.
      if (uses.limits) budget?.spend(0);
      return result;
    } catch (thrown) {
      const exception = toException(this, thrown);
      if (uses.debugging) current.alarm?.rethrow(exception);
      throw exception;
    } finally {
      current.state = state;
      current.coroutine = coroutine;
      current.handler = handler;
      if (uses.limits && isOutermost) budget?.leave();
    }
  }

  call(callee: LuaValue, values: LuaValue[]): unknown {
    return this.toHost(first(this.run((): Results => callBack(callee, ...values))));
  }
}

export function bridgeOf(state: State): Bridge {
  state.bridge ??= new StateBridge(state);
  return state.bridge as Bridge;
}
