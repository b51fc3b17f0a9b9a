import { start } from "./page.lua";

// Under `async`, Lua may wait for promises.
start.async(document);
