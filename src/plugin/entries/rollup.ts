// `moonlift/rollup`, for `import` and for `require`.

import { plugin } from "../index.ts";

const moonlift = plugin.rollup;

export type { PluginOptions } from "../options.ts";
export { moonlift as default, moonlift as "module.exports" };
