// The programs in the menu.

const sources = import.meta.glob("../programs/*.lua", { query: "?raw", import: "default", eager: true });

export const examples = [
  ["A class", "class", "5.4"],
  ["Coroutines", "coroutines", "5.4"],
  ["Patterns", "patterns", "5.4"],
  ["Mandelbrot", "mandelbrot", "5.4"],
  ["Dialects", "dialects", "5.1"],
  ["Mistakes", "mistakes", "5.4"],
].map(([title, name, lua]) => ({ title, lua, source: sources[`../programs/${name}.lua`] }));
