// `moonlift/vite`, for `import` and for `require`.

import { plugin } from "../index.ts";

const moonlift = plugin.vite;

export type { PluginOptions } from "../options.ts";
export { moonlift as default, moonlift as "module.exports" };
