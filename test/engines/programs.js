// A program whose error shows how an engine reports its stack.

export const stackProgram = `local function inner() error("deep") end
local function outer() inner() end
outer()`;

export const stackFrames = /inner \(main\.lua:1:\d+\)\n +at outer \(main\.lua:2:\d+\)\n.*\(main\.lua:3:\d+\)/;
