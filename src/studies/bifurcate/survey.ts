import { setImmediate } from "node:timers/promises";
import type { SteadyPoint } from "../../engine/steady-types.js";
import type { Field } from "../../kernel/field.js";
import type { SteadySystem } from "../../model/steady.js";
import type { WatchOptions } from "../run/study.js";
import { type Axis, coarser, spreadOver } from "./axis.js";
import { Diagram, type Start } from "./diagram.js";
import { Plane } from "./plane.js";
import type { Variation } from "./ranges.js";
import { Region, spaceOf } from "./space.js";
import type { Vector } from "./vectors.js";

export interface Tools {
  field: Field;
  steady: SteadySystem;
  hasFlows: boolean;
  probe: { at(values: number[]): SteadyPoint };
}

/** A search for all equilibria at one point. */
export interface Search {
  parameters: Vector;
  point: SteadyPoint;
}

export interface Survey {
  searches: Search[];
  diagram: Diagram;
  plane: Plane | undefined;
}

/** Beyond this many variables, the searches and lines become fewer in proportion. */
const LARGE = 12;
const SEARCHES = 40;
const SEARCHES_PER_LINE = 4;
/** Lines across the plane in each direction, whose bifurcations start the curves. */
const LINES = 6;
const PAUSE_MILLISECONDS = 50;

/** Lets the event loop run now and then, so that an abort is heard. */
function pausing(signal: AbortSignal | undefined): () => Promise<void> {
  let due = 0;
  return async () => {
    if (performance.now() >= due) {
      await setImmediate();
      due = performance.now() + PAUSE_MILLISECONDS;
    }
    signal?.throwIfAborted();
  };
}

/** Follows the branches along the first parameter and, where there is a second, the curves in the plane. */
export async function survey(
  tools: Tools,
  { axes, held }: Variation,
  { signal, onProgress }: WatchOptions,
): Promise<Survey> {
  const { field, steady, probe, hasFlows } = tools;
  const pause = pausing(signal);
  const spread = (axis: Axis, count: number): number[] =>
    spreadOver(axis, Math.max(2, Math.round(count * Math.min(1, LARGE / steady.variables.length))));
  const at = (base: Vector, { column }: Axis, value: number): number[] =>
    base.map((x, k) => (k === column ? value : x));
  const search = async (axis: Axis, base: Vector, count: number): Promise<Search[]> => {
    const searches: Search[] = [];
    for (const value of spread(axis, count)) {
      await pause();
      const parameters = at(base, axis, value);
      searches.push({ parameters, point: probe.at(parameters) });
    }
    return searches;
  };
  const startsOf = (searches: Search[]): Start[] =>
    searches.flatMap(({ parameters, point }) =>
      point.equilibria.map(({ state }) => ({ parameters, state: steady.variables.map((k) => state[k]) })),
    );
  const lines = (axes.length === 1 ? [] : axes).flatMap((axis) => {
    const other = axes[1 - axis.column];
    return spread(other, LINES).map((value) => ({ axis, base: at(held, other, value) }));
  });
  let done = 0;
  const report = (): void => onProgress?.({ done: done++, total: lines.length + 1 });

  report();
  const searches = await search(axes[0], held, SEARCHES);
  const starts = startsOf(searches);
  const known = starts.map(({ state }) => state);
  const space = spaceOf(field, steady, axes, known, hasFlows);
  const diagram = new Diagram(new Region(space, [axes[0]], held), pause);
  await diagram.grow(starts);
  const plane = axes.length === 1 ? undefined : new Plane(new Region(space, axes.map(coarser), held), pause);
  await plane?.grow(diagram);
  report();
  for (const { axis, base } of lines) {
    const across = new Diagram(new Region(space, [axis], base), pause);
    await across.grow(startsOf(await search(axis, base, SEARCHES_PER_LINE)));
    await plane?.grow(across);
    report();
  }
  return { searches, diagram, plane };
}
