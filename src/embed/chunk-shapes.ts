// The shapes that a chunk's annotations promise for its result, as they do in a module.

import { byteArray } from "../../runtime/host/bytes.ts";
import type { ShapeDescription } from "../../runtime/interop/shapes.ts";
import type { State } from "../../runtime/state.ts";
import { analyseModule } from "../compile.ts";
import { hasAnnotations, shapesOf } from "../package/declarations/shapes.ts";

/** A host may run one text again and again. */
const recentOf = () => new Map<string, ShapeDescription[]>();
const mostRecent = 200;

/** For a text that has been compiled without an error. */
export function chunkShapes(state: State, text: string): ShapeDescription[] {
  if (!hasAnnotations(text)) return [];
  const recent = state.part(recentOf);
  const shapes = recent.get(text) ?? shapesOf(analyseModule(byteArray(text), { lua: state.version }));
  if (recent.size === mostRecent) recent.clear();
  recent.set(text, shapes);
  return shapes;
}

/** The shapes of a function whose result has these. */
export function asResult(shapes: ShapeDescription[]): ShapeDescription[] {
  if (shapes.length === 0) return shapes;
  return [...shapes, { fields: { 0: shapes.length - 1 } }, { outgoing: shapes.length }];
}
