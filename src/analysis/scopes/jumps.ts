// Turns the gotos of one block into nested regions that JavaScript's `break` and `continue` can leave.
//
// A label that is jumped to from above ends a region. One that is jumped to from below starts a loop, which
// runs to the end of the block so that later locals stay in scope. A jump into such a loop hops: it goes to
// the loop's start with a note of where it is bound, and from there onwards.

import { lastIndexWhere } from "../../../runtime/calls/binary-search.ts";
import type * as Lua from "../../syntax/ast.ts";
import type { Scopes } from "./scope-facts.ts";

export interface Region {
  label: Lua.Label;
  isLoop: boolean;
  /** Indices of statements. The end is exclusive. */
  start: number;
  end: number;
}

export interface Jump {
  /** The label to go to now. */
  to: Lua.Label;
  isBackward: boolean;
  /** The label that the jump is really bound for, if that is further on. */
  boundFor?: Lua.Label;
}

export interface JumpPlan {
  /** Outermost first, in source order. */
  regions: Region[];
  gotos: Map<Lua.Goto, Jump>;
  /** At the start of a loop: how to go on for each label that a jump may be bound for. */
  hops: Map<Lua.Label, Map<Lua.Label, Jump>>;
}

export function gotosByLabel({ targets }: Scopes): Map<Lua.Label, Lua.Goto[]> {
  const gotos = new Map<Lua.Label, Lua.Goto[]>();
  for (const [jump, label] of targets) gotos.set(label, [...(gotos.get(label) ?? []), jump]);
  return gotos;
}

function indexAt(statements: Lua.Statement[], offset: number): number {
  return Math.max(
    0,
    lastIndexWhere(statements, ({ start }) => start <= offset),
  );
}

/** `length` counts the condition of a `repeat` as one more statement. */
export function planJumps(
  statements: Lua.Statement[],
  length: number,
  sources: Map<Lua.Label, Lua.Goto[]>,
): JumpPlan {
  const plan: JumpPlan = { regions: [], gotos: new Map(), hops: new Map() };
  const labels = statements.filter((node): node is Lua.Label => node.type === "Label" && sources.has(node));
  const position = (node: Lua.Span) => indexAt(statements, node.start);
  const loops = labels.filter((label) => sources.get(label)?.some((jump) => jump.start > label.start));
  const lastReal =
    length > statements.length ? length : statements.findLastIndex((node) => node.type !== "Label");
  const forward = new Map<Lua.Label, Region>();

  const goForward = (from: number, target: Lua.Label): Jump => {
    // A label with nothing after it is reached by leaving the whole block, loops and all.
    const isFinal = position(target) > lastReal;
    const via = isFinal
      ? undefined
      : loops.find((loop) => position(loop) > from && loop.start < target.start);
    const label = via ?? target;
    const region = forward.get(label) ?? {
      label,
      isLoop: false,
      start: from,
      end: isFinal ? length : position(label),
    };
    region.start = Math.min(region.start, from);
    forward.set(label, region);
    if (via === undefined) return { to: target, isBackward: false };
    const hops = plan.hops.get(via) ?? new Map<Lua.Label, Jump>();
    plan.hops.set(via, hops);
    if (!hops.has(target)) hops.set(target, goForward(position(via), target));
    return { to: via, isBackward: false, boundFor: target };
  };

  for (const label of labels) {
    for (const jump of sources.get(label) ?? []) {
      plan.gotos.set(
        jump,
        jump.start > label.start ? { to: label, isBackward: true } : goForward(position(jump), label),
      );
    }
  }
  const blocks = [...forward.values()].sort((left, right) => left.end - right.end);
  // Where two regions overlap, the one that ends later is made to start with the other.
  for (const [index, region] of blocks.entries()) {
    for (let earlier = index - 1; earlier >= 0 && blocks[earlier].end > region.start; earlier--) {
      if (blocks[earlier].end < region.end) region.start = Math.min(region.start, blocks[earlier].start);
    }
  }
  const loopRegions = loops.map((label) => ({ label, isLoop: true, start: position(label), end: length }));
  plan.regions = [...loopRegions, ...blocks].sort(
    (left, right) => left.start - right.start || right.end - left.end,
  );
  return plan;
}
