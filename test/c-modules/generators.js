// Generates Lua expressions that use lpeg, re and cjson. The names that they use are those of driver.lua.

import fc from "fast-check";

const pick = fc.constantFrom;
const quote = (text) => `"${[...text].map((byte) => `\\${byte.charCodeAt(0)}`).join("")}"`;
const textOf = (unit, maxLength) => fc.array(unit, { maxLength }).map((units) => units.join(""));

/** Tags a template whose holes are arbitraries. */
function lua(pieces, ...holes) {
  return fc.tuple(...holes).map((values) => String.raw({ raw: pieces }, ...values));
}

// So few letters that most patterns match something.
const letters = (maxLength) => textOf(pick("a", "a", "b", "b", "c", "1"), maxLength);
const word = letters(3).map((text) => `"${text}"`);
const subjects = fc.array(fc.oneof(letters(3), letters(9)).map(quote), { minLength: 8, maxLength: 8 });
const groupName = pick('"x"', '"x"', '"y"', "2.5");

function patternsOver(leaves, depth) {
  const simple = fc.oneof(
    { weight: 4, arbitrary: lua`P${word}` },
    { weight: 3, arbitrary: lua`S${word}` },
    {
      weight: 2,
      arbitrary: pick(
        'R"ab"',
        'R("09", "cc")',
        "P(1)",
        "P(1)",
        "P(2)",
        "P(-1)",
        "P(-2)",
        "P(true)",
        "P(false)",
      ),
    },
    pick(
      "Cp()",
      "Cc(7)",
      "Cc(nil, 'k')",
      "Carg(1)",
      "Cb'x'",
      "P(step)",
      "P(note)",
      "B'a'",
      "B(2)",
      "B(S'ab' * 1)",
    ),
    ...leaves,
  );
  if (depth === 0) return simple;
  const inner = patternsOver(leaves, depth - 1);
  const replacement = pick(
    '"<%0>"',
    '"%1%1"',
    '"%2"',
    '"-"',
    "0",
    "1",
    "2",
    "words",
    "join",
    "twice",
    "nothing",
  );
  const captures = fc.oneof(
    lua`${pick("C", "C", "Cs", "Ct", "Cg")}(${inner})`,
    lua`Cg(${inner}, ${groupName})`,
    lua`(${inner} / ${replacement})`,
    lua`Cmt(${inner}, ${pick("step", "note", "even")})`,
    lua`Cf(Cc"" * ${inner}, join)`,
  );
  return fc.oneof(
    { weight: 2, arbitrary: simple },
    { weight: 5, arbitrary: lua`(${inner} ${pick("*", "*", "*", "+", "+", "-")} ${inner})` },
    { weight: 2, arbitrary: lua`(${inner} + ${inner} + ${simple} + ${inner})` },
    { weight: 2, arbitrary: lua`(${inner})^${pick(0, 0, 1, 2, -1, -1, -2)}` },
    lua`(${inner} * ${pick("1", "'a'", "S'bc'")})^0`,
    lua`(-${inner})`,
    // The real one aborts if a match-time function gives values inside this predicate.
    lua`(#${inner.filter((text) => !/note|even|V/.test(text))})`,
    { weight: 4, arbitrary: captures },
  );
}

const rule = patternsOver(
  [{ weight: 4, arbitrary: lua`(${pick("1 * ", "'a' * ", "S'ab' * ", "")}V(${pick(1, 2, 3)}))` }],
  2,
);
const pattern = fc.oneof(
  patternsOver([], 2),
  patternsOver([], 4),
  lua`P{ ${rule}, ${rule}, ${rule} }`,
  lua`P{ ${patternsOver([], 2)} + ${pick("1", "S'ab'")} * V(1) }`,
);

export const lpegCases = lua`matches(${pattern}, ${pick(1, 1, 1, 2, -2, 0)}, ${subjects})`;

function notations(depth) {
  const simple = pick(..."'a' \"ab\" '' . [ab] [^a] [a-c] [%d-] %a %W %one {} =x r <r> %nl".split(" "));
  if (depth === 0) return simple;
  const inner = notations(depth - 1);
  const suffix = pick(..."+,*,?,^2,^+1,^-2,-> '%0!',->1,-> {},-> join,=> even,~> join, -- note\n".split(","));
  return fc.oneof(
    simple,
    { weight: 3, arbitrary: lua`${inner}${pick(" ", " ", " / ")}${inner}` },
    { weight: 2, arbitrary: lua`(${inner})${suffix}` },
    lua`${pick("&", "! ")}${inner}`,
    fc.oneof(
      lua`{${inner}}`,
      lua`{~${inner}~}`,
      lua`{| ${inner} |}`,
      lua`{:x: ${inner}:}`,
      lua`{: ${inner} :}`,
    ),
  );
}

/** Cuts a few bytes out, or puts some in. */
function damaged(texts, insertions) {
  return fc.tuple(texts, fc.nat(), fc.nat(2), insertions).map(([text, place, cut, added]) => {
    const at = place % (text.length + 1);
    return text.slice(0, at) + added + text.slice(at + cut);
  });
}

const notation = fc.oneof(notations(2), lua`s <- ${notations(3)} r <- . ${notations(1)}`);
const anyNotation = fc
  .oneof({ weight: 4, arbitrary: notation }, damaged(notation, pick("", ..."(){}[]'%-:")))
  .filter((text) => !(text.includes("&") && text.includes("even")));

export const reCases = lua`notation(${anyNotation.map(quote)}, ${subjects})`;

const toBytes = (text) => Buffer.from(text).toString("latin1");
const numeral = textOf(pick(..."0011259..-+eExp", "123456789", "inf"), 7);
const escapeText = textOf(
  pick(...'\\\\unt/"a', "\\u00e9", "\\ud83d", "\\uDE00", "\\u20AC", "\xff", "\x01"),
  6,
);
const json = fc
  .tuple(fc.jsonValue({ maxDepth: 4, stringUnit: "binary" }), fc.nat(1))
  .map(([value, indent]) => toBytes(JSON.stringify(value, undefined, indent)));
const jsonText = fc.oneof(
  json,
  damaged(json, pick("", ...'[]{}:,"\\ 0-.e\0', "null")),
  lua`[${numeral}]`,
  lua`{"${escapeText}":"${escapeText}"}`,
  fc.tuple(fc.integer(), fc.nat(2 ** 31 - 1)).map((parts) => parts.join(".")),
);

const number = fc.oneof(
  fc.integer({ min: -5, max: 30 }),
  fc.double({ noNaN: true, noDefaultInfinity: true }),
  fc.integer().map((whole) => whole / 1000),
  pick("1/0", "-1/0", "2^53", "123456789012345678", "0.5", "2.5"),
);
const bytes = textOf(fc.nat(255).map(String.fromCharCode), 6).map(quote);

/** A table has at most one key that is not an index, since the order of several is not defined. */
function values(depth) {
  const simple = fc.oneof(number, bytes, pick("true", "false", "null", "null", "{}", "print"));
  if (depth === 0) return simple;
  const inner = values(depth - 1);
  return fc.oneof(
    simple,
    lua`{ ${fc.array(inner, { maxLength: 4 })} }`,
    lua`{ [${fc.oneof(bytes, bytes, number, pick("true"))}] = ${inner} }`,
  );
}

const settings = fc.subarray([
  "decode_invalid_numbers = false",
  "decode_max_depth = 2",
  "encode_max_depth = 2",
  "encode_sparse_array = true",
  "encode_number_precision = 3",
  "encode_invalid_numbers = 'null'",
]);

export const cjsonCases = fc.oneof(
  lua`json({ ${settings} }).decode(${jsonText.map(quote)})`,
  lua`json({ ${settings} }).encode(${values(3)})`,
);
