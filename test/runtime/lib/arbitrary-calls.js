// Generators of library calls whose patterns, formats and numerals are as often malformed as not.

import fc from "fast-check";
import { quoted } from "./calls.js";

const oneOf = (choices) => fc.constantFrom(...choices);
const words = (text) => oneOf(text.split(" "));
const joined = (piece, maxLength) => fc.array(piece, { maxLength }).map((pieces) => pieces.join(""));
const inOrder = (...pieces) => fc.tuple(...pieces).map((parts) => parts.join(""));
const callOf = (...parts) => fc.tuple(...parts).map((values) => values.flat().join(", "));
const mostly = (usual, rare) => fc.oneof({ arbitrary: usual, weight: 7 }, { arbitrary: rare, weight: 1 });

const subject = joined(oneOf([..."aaabbB1 ()-]^%.\n\0\xe9"]), 12).map(quoted);
const byteClass = words(
  "a a b . . %a %A %d %s %S %w %p %l %u %c %x %g %z %Z %( %% %. [ab] [^a] [a-c] [%w-] []a] [^]%s] \xe9",
);
const item = inOrder(byteClass, words("   * + - ?"));
const piece = fc.oneof(
  item,
  item,
  joined(item, 2).map((inner) => `(${inner})`),
  words("() %1 %b() %baa %f[%w] %f[^a] %f[%z]"),
);
const pattern = inOrder(
  words("  ^"),
  joined(mostly(piece, oneOf([..."()[]%^$*-?\0", "%b", "%f", "%0", "%2", "[a-", "[%"])), 4),
  words("  $"),
).map(quoted);
const position = fc.array(fc.integer({ min: -14, max: 14 }), { maxLength: 1 });
const replacement = fc.oneof(
  joined(words("x x %0 %1 %1 %2 %% % %y"), 3).map(quoted),
  oneOf(["describe", "type", "7", '{ a = "A", b = false, B = {}, [1] = 1.5 }']),
);

export const patternCalls = fc.oneof(
  callOf(words("string.find string.match everyMatch"), subject, pattern, position),
  callOf(words("string.gsub"), subject, pattern, replacement, position),
);

const float = fc.oneof(
  fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value.toExponential()),
  // Halves, quarters and so on are where the rules of rounding differ.
  fc.tuple(fc.integer(), fc.nat(24)).map(([whole, shift]) => `${whole} / 2^${shift}`),
  fc.tuple(fc.integer(), fc.nat(18)).map(([whole, shift]) => `${whole}e-${shift}`),
  words(
    "0.5 1.5 2.5 9.5 0.125 99.5 1e14 1e15 25e14 1e21 1e22 0.0001 0.00009999999 1/0 -1/0 123456789012345.0",
  ),
);
const whole = fc.oneof(words("0 1 -1 65 255 256"), fc.integer().map(String));
const wide = fc.bigInt(1n - 2n ** 63n, 2n ** 63n - 1n).map(String);
const modifiers = inOrder(
  joined(oneOf([..."--00+ #"]), 2),
  words("  1 8 20"),
  words("   . .0 .1 .3 .14 .17 .40"),
);
const directive = (letters) =>
  inOrder(words("% <% %%%"), modifiers, oneOf([...letters]), words(" >")).map(quoted);
const format = words("string.format");

/** `integer` gives the integers to try, since their range depends on the build before 5.3. */
export const formatCalls = (integer = fc.oneof(whole, wide)) =>
  fc.oneof(
    callOf(format, directive("eEfffgggGaA"), float),
    callOf(format, directive("ddiuoxXc"), integer),
    callOf(format, directive("s"), fc.oneof(subject, float, words("nil true"))),
    callOf(format, words('"%q"'), fc.oneof(subject, float, integer)),
    callOf(
      format,
      joined(oneOf([..."%%%-0#19.dsqfly "]), 8).map(quoted),
      fc.array(words('1 "x" 2.5'), { maxLength: 2 }),
    ),
  );

export const smallIntegers = fc.nat().map(String);

export const numeralCalls = fc.oneof(
  callOf(words("tostring"), float),
  callOf(
    words("tonumber"),
    joined(oneOf([..."0011799..e-+ \tpfx", "0x", "0X", "9223372036854775807"]), 6).map(quoted),
  ),
);

const packed = fc.oneof(
  fc.tuple(words("b B h H i1 i3 I3 i4 I4 i6 I6 i7 I7 j J i9 I12 i16"), fc.oneof(whole, wide)),
  fc.tuple(words("f d n"), float),
  fc.tuple(words("z s1 s2 s9 c0 c5 c12"), subject),
  fc.tuple(mostly(words("< > = !2 !4 !8 x Xi4 Xh Xd"), words("X Xz Xc1 !3 i0 i17 c y 3"))),
);

export const packCalls = fc.array(packed, { maxLength: 4 }).chain((fields) => {
  const layout = quoted(fields.map(([option]) => option).join(""));
  const values = fields.flatMap((field) => field.slice(1));
  return fc.oneof(
    fc.constant(["roundTrip", layout, ...values].join(", ")),
    fc.constant(`string.packsize, ${layout}`),
    callOf(fc.constant(`string.unpack, ${layout}`), subject, position),
  );
});
