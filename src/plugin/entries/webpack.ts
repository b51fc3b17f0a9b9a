// `moonlift/webpack`, for `import` and for `require`.

import { plugin } from "../index.ts";

const moonlift = plugin.webpack;

export type { PluginOptions } from "../options.ts";
export { moonlift as default, moonlift as "module.exports" };
