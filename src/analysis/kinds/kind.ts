// A kind: what is known of a value before the program runs.

export const Type = {
  nil: 1,
  boolean: 2,
  integer: 4,
  float: 8,
  string: 16,
  table: 32,
  function: 64,
  other: 128,
  number: 4 | 8,
  any: 255,
} as const;

export interface Kind {
  /** The types that the value can have, as a set of `Type` bits. Before 5.3 every number is a float. */
  types: number;
  /** Bounds of the value when it is an integer. They are infinite if it may need a bigint. */
  min: number;
  max: number;
  /** The value is held in loose form (see runtime/values/numbers.ts), because it is expected to be a float. */
  loose: boolean;
}

export function kindOfTypes(types: number, loose = false): Kind {
  const bound = types & Type.integer ? Infinity : -Infinity;
  return { types, min: -bound, max: bound, loose };
}

export const unknown = kindOfTypes(Type.any);
/** Where the search for a variable's kind starts. */
export const nothing = kindOfTypes(0);

export function integerBetween(min: number, max: number): Kind {
  const isSafe = min >= -Number.MAX_SAFE_INTEGER && max <= Number.MAX_SAFE_INTEGER;
  return isSafe
    ? { types: Type.integer, min: min + 0, max: max + 0, loose: false }
    : kindOfTypes(Type.integer);
}

export function isOnly(kind: Kind, types: number): boolean {
  return (kind.types & ~types) === 0;
}

/** An integer that is certainly a JavaScript number. */
export function isSafeInteger(kind: Kind): boolean {
  return kind.types === Type.integer && kind.min > -Infinity && kind.max < Infinity;
}

/** Whether the value is certainly a JavaScript number. */
export function isBareNumber(kind: Kind, hasIntegers: boolean): boolean {
  return isSafeInteger(kind) || (kind.types === Type.float && (kind.loose || !hasIntegers));
}

export function constantOf(kind: Kind): number | undefined {
  return kind.types === Type.integer && kind.min === kind.max ? kind.min : undefined;
}

export function join(left: Kind, right: Kind): Kind {
  const fitsLoose = (kind: Kind) => kind.loose || isOnly(kind, Type.nil);
  return {
    types: left.types | right.types,
    min: Math.min(left.min, right.min),
    max: Math.max(left.max, right.max),
    loose: (left.loose || right.loose) && fitsLoose(left) && fitsLoose(right),
  };
}

/** What is left of a variable's kind once its value is known to be of another too. It stays in the variable's form. */
export function narrow(kind: Kind, known: Kind): Kind {
  const types = kind.types & known.types;
  const [min, max] = [Math.max(kind.min, known.min), Math.min(kind.max, known.max)];
  // Code that cannot be reached is still lowered, and needs some kind.
  if (types === 0 || (types & Type.integer && min > max)) return kind;
  return types & Type.integer ? { types, min, max, loose: kind.loose } : kindOfTypes(types, kind.loose);
}

export function sameKind(left: Kind, right: Kind): boolean {
  return (
    left.types === right.types &&
    left.min === right.min &&
    left.max === right.max &&
    left.loose === right.loose
  );
}
