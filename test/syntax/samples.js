// Small sources, right and wrong, that reach every rule and every message of the front end.

const raw = String.raw;
const lines = (text) => text.trim().split(/\s*\n\s*/);

export const numbered = (count, item, separator = " ") =>
  Array.from({ length: count }, (_, index) => item(index)).join(separator);

export const numerals = `0 7 007 3. .5 3.25 1e2 1E+2 1e-2 5e-324 1e999 9007199254740993 9223372036854775807
  9223372036854775808 123456789012345678901234567890 0x10 0XfF 0xffffffffffffffff 0x1ffffffffffffffff 0x.8 0x8.
  0xA.8p1 0x1p4 0x1P-1 0x1p-1074 0x1p-1075 0x1p1023 0x1p1024 0x1p99999 0x0p99999 0x1.fffffffffffff8p0
  0x1.00000000000008p0 0x1.00000000000018p0 0x3p-1074`.split(/\s+/);

const badNumerals =
  `1x 1e 1e+ 1ee+1 1e+e+1 1..2 1.2.3 0x 0x. 0xp1 0xg 0x1p 0x1pp1 0x1p+ 0xe+1 1_000 1f .0x1 0b101
  1or(2) 1e1e1 0x1p1.5`.split(/\s+/);

export const strings = [
  ...lines(raw`
    "plain"
    'a"b'
    "\a\b\f\n\r\t\v\\\"\'"
    "\0\00\0001\65\255"
    "\x41\xfF"
    "\u{0}\u{7f}\u{80}\u{7ff}\u{800}\u{ffff}\u{10000}\u{10FFFF}\u{0000041}"
    "\u{d800}"
    "\u{110000}\u{200000}\u{3ffffff}\u{4000000}\u{7FFFFFFF}"
    "\q\."
    [[]]
    [==[a]]b]=]c]==]
    [=[[[x]]]=]`),
  '"a\\\nb\\\r\nc\\\n\rd\\\re"',
  '"a\\z  \n\r\n\t b"',
  '"\xe9\xff\0\x01"',
  "[[\n\na]]",
  "[[\r\na\rb\r\nc\n\rd\r\re\n\n]]",
];

const badStrings = [
  ...lines(raw`
    "abc
    "a\256b"
    "a\xg"
    "a\x1"
    "a\x
    "a\u"
    "a\u{"
    "a\u{12"
    "a\u{12
    "a\u{80000000}"
    [[abc
    [==[abc]=]
    [=abc
    [[a[[b]]`),
  '"a\\tb\nc"',
  '"abc\\',
  "\n[[a\nb\n",
  '"a\\0b\n"',
];

export const statements = [
  ...lines(`
    local a, b = 1, 2; a, b = b, a
    local function f(a, b, ...) return f(a .. b, ...), #a, -b ^ 2, not a end
    function a.b.c:d(e) return self[e]:g "x" { 1, [2] = 3; four = 4, } end
    if a == 1 then b() elseif a ~= 2 or a <= 3 and a >= 4 then c() else d() end
    while a < 1 do if b then break end a = a % 2 * 3 / 4 end
    repeat local done = f() until done
    for i = 1, 10, 2 do print(i) end for k, v in pairs(t), nil, true do print(k, v) end
    do local t = { function() return false end, (f()), [[x]] } end return;
    x = 1 // 2 | 3 & ~4 ~ 5 << 6 >> 7
    local a <const>, b <close> = 1, nil
    for i = 1, 3 do if i then goto continue end local x = i ::continue:: end
    ::top:: do goto top end
    ;
    a = 1;; b = 2
    return;;
    return 1 x = 2
    while true do break x = 1 end
    x
    x y
    f() = 1
    a, f() = 1
    (a) = 1
    a, b
    a.1 = 2
    a:b = 1
    a:b.c()
    x = = 1
    x = 1 +
    x = {1 2}
    x = {[1] 2}
    x = {a.b = 1}
    x = {(a) = 1}
    x = {,}
    x = a[1
    x = (1
    x = a != b
    x = 1 "two"
    x = 1 [==[two]==]
    x = 1 2.50
    x = @
    f(1,)
    if x end
    if x then else else end
    for x do end
    for x = 1 do end
    for a, b = 1, 2 do end
    for a in b end
    function f(a,) end
    function f(..., a) end
    function a:b.c() end
    function () end
    function f() return ... end
    function f(...) return function() return ... end end
    local function a.b() end
    local 1
    local end
    end
    goto = 1
    x.goto = { goto = goto }
    goto goto
    goto 1
    ::a
    break
    function f() break end x = 1
    while x do local function f() break end end
    goto nowhere
    do ::a:: end goto a
    goto a do ::a:: end
    ::a:: function f() goto a end
    ::a:: ::a::
    ::a:: do ::a:: end
    do ::a:: end ::a::
    goto a local x ::a::
    goto a local x ::a:: ; ::b:: ;
    goto a local x, y ::a:: print(x)
    goto a local x ::a:: return
    do local y goto a end local function f() end ::a:: f()
    repeat goto a local x ::a:: until x
    local x <const> = 1 x = 2
    local x <close> = nil function f() x = 2 end
    local x <const> = {} function x() end
    local x <const> = {} x.y = 2
    local x <fixed> = 1
    local x <close>, y <close> = 1
    local x <const = 1
    local <const> a, b = 1, 2 b = 3
    local <close> a, b <const> = nil, 1
    local <close> a, b = nil
    for i = 1, 2 do i = 3 end
    for k, v in f do v = 1 k = 2 end
    global a, b <const> a = b b = a
    global <const> print, x = 1, y print(x) x = 2
    global none x = 1
    do global none end x = 1
    global * global none x = 1
    global x global <const> * x = y y = x
    global <const> * do global * x = 1 end
    global function f() return f, g end
    global function a.b() end
    global <const> f function f() end
    global x <close>
    global <close> *
    global <const> *, x
    global x = x
    global _ENV, x x = 1
    global _ENV = 1 local _ENV x = 1
    global function _ENV() end
    local x <const> = 1 global x x = 2
    global x <const> local x x = 2
    global = 1 global.x = global global(global)
    global 1
    goto a global x ::a:: f()
    goto a global * ::a:: f()
    goto a global x = 1 ::a:: f()
    goto a global function f() end ::a::
    function f(a, ...rest) rest[1] = rest.n return rest, ... end
    function f(...rest) rest = 1 end
    function f(...rest, a) end
    --[[ unfinished
    --[==[ a ]] ]==] x = 1 --[= short
    --[[ a [[ b ]]`),
  "f\n(1)",
  "a.b\n:c\n(1)",
  "if x then\n\nx = 1",
  "function f()\n",
  "x = function\n()\n",
  "local function\nf\n()\n",
  "x = {\n1\n2}",
  "x = (\n1\n2)",
  "f(\n1\n2)",
  "repeat\n\nend",
  "while x do\nuntil",
  "for i = 1, 2 do\n",
  "do\r\n\n\r\r",
  "function f()\ngoto a\nend\n\nx = 1",
  "function f()\nbreak\nend\n\nx = 1",
  "::a::\nf()\n::a::\n\nx = 1",
  "goto a\nlocal x\n::a::\n\nx = 1",
  "local x <const> = 1\nx\n=\n2",
  "local x <const> = 1\nfunction f() x = 2 f()\nf(",
  "global none\nlocal a = x\n\ny = 1",
  "do goto a\nlocal x\n::a::\nf()\nend\n\nx = 1",
  "repeat goto a\nlocal x\n::a::\nuntil\nx\n\nx = 1",
  "local x <const> = 1\nfunction x\n()\nend",
  "local x <const> = 1\nfunction f()\nx = 2\n",
  "local x <fixed>\n\n= 1",
  `local c <const> = 1 local ${numbered(200, (index) => `a${index}`, ",")}`,
  "x = \x01",
  "x = \x7f",
  "x = \0",
  "caf\xe9 = 1",
  "\f\v x = 1",
  "",
];

export const samples = [
  ...statements,
  ...[...numerals, ...badNumerals, ...strings, ...badStrings].map((literal) => `return ${literal}`),
];

const names = (count, prefix) => numbered(count, (index) => `${prefix}${index}`, ",");

/** Programs of a given size, each of which meets one of Lua's limits. */
export const growing = {
  locals: (size) => `local ${names(size, "a")} = 1`,
  parameters: (size) => `\nfunction f(${names(size, "a")}) end`,
  "locals of a vararg function": (size) => `function f(...) local ${names(size, "a")} end`,
  "numeric loop variables": (size) => `local ${names(size, "a")} for i = 1, 2 do end`,
  "generic loop variables": (size) => `for ${names(size, "a")} in f do end`,
  upvalues: (size) =>
    `local ${names(150, "a")}\nfunction f() local ${names(150, "b")}\nreturn function() return {` +
    `${numbered(size, (index) => `${index % 2 ? "a" : "b"}${index >> 1}`, ",")}} end end`,
  arguments: (size) => `local a, b f(${numbered(size, () => "1", ",")})`,
  "method arguments": (size) => `f(1, a:b(${numbered(size, () => "1", ",")}))`,
  results: (size) => `return ${numbered(size, () => "1", ",")}`,
};

export const nesting = {
  parentheses: (size) => `x = ${"(".repeat(size)}1${")".repeat(size)}`,
  tables: (size) => `x = ${"{".repeat(size)}${"}".repeat(size)}`,
  blocks: (size) => `${"do ".repeat(size)}${"end ".repeat(size)}`,
  functions: (size) => `${"function f() ".repeat(size)}${"end ".repeat(size)}`,
  negations: (size) => `x = ${"not ".repeat(size)}x`,
  concatenations: (size) => `x = ${"x .. ".repeat(size)}x`,
  targets: (size) => `${"x, ".repeat(size)}x = 1`,
};
