// Types for the one module of `source-map` that writing a map needs. The package has none for it.

declare module "source-map/lib/base64-vlq.js" {
  export function encode(value: number): string;
}
