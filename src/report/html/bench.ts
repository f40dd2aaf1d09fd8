import * as Plot from "@observablehq/plot";
import type { BenchResult, BenchRun } from "../../studies/bench/types.js";
import { benchText } from "../text/bench.js";
import { counted } from "../text/terminal.js";
import { section } from "./blocks.js";
import { barPanel } from "./draw/bar-panel.js";
import { COLOURS, orderedColours, PALETTE } from "./draw/colours.js";
import { drawFigure, panelSize } from "./draw/figure.js";
import type { Swatch } from "./draw/legend.js";
import { drawPanel, pixelsAcross, pixelsDown } from "./draw/panel.js";
import { rangeOf, scaleAround } from "./draw/scale.js";
import { html, type Markup } from "./markup.js";
import type { Page } from "./page.js";

/** An error of 0 has no place on a log scale, so it is drawn at the rounding of a double. */
const LEAST_ERROR = 1e-16;

const kindOf = ({ solver, precision }: BenchRun) => `${solver}, ${precision}`;
const distinct = <Item>(items: readonly Item[]) => [...new Set(items)];

function workPrecision({ runs: all, accuracy }: BenchResult): Markup {
  const runs = all.filter(({ error }) => error !== null);
  if (runs.length === 0) return html``;
  const errorOf = ({ error }: BenchRun) => Math.max(LEAST_ERROR, error ?? 0);
  const [xs, ys] = [runs.map(errorOf), runs.map((run) => run.trajectoriesPerSecond)];
  const x = scaleAround("relative error reached", rangeOf(xs, [accuracy]), true);
  const frame = { ...panelSize(1), x, y: scaleAround("trajectories per second", rangeOf(ys), true) };
  const solvers = distinct(runs.map(({ solver }) => solver));
  const swatches: Swatch[] = [];
  const marks = distinct(runs.map(kindOf)).flatMap((label) => {
    const own = runs.filter((run) => kindOf(run) === label);
    const [colour, isSingle] = [PALETTE[solvers.indexOf(own[0].solver)], own[0].precision === "f32"];
    const place = { x: errorOf, y: "trajectoriesPerSecond", stroke: colour };
    swatches.push({ label, colour, shape: isSingle ? "ring" : "dot" });
    return [
      Plot.line(own, { ...place, strokeDasharray: isSingle ? "4 3" : undefined }),
      Plot.dot(own, { ...place, r: 3.5, fill: isSingle ? "#fff" : colour }),
    ];
  });
  const goal = Plot.ruleX([accuracy], { stroke: COLOURS.grey, strokeDasharray: "5 3" });
  const columns = [
    { name: "setting", values: runs.map(({ flags }) => flags) },
    { name: "error", values: runs.map(({ error }) => error ?? NaN) },
    { name: "trajectories/s", values: ys },
  ];
  const probe = { columns, xs: pixelsAcross(frame, xs), ys: pixelsDown(frame, ys) };
  const failed = runs.length < all.length ? " Settings at which a row failed are only under Timings." : "";
  return drawFigure({
    title: "Work and precision",
    caption: `Each setting on one worker. Higher is faster, and further left more exact.${failed}`,
    panels: [drawPanel({ ...frame, marks: [goal, ...marks] }, probe)],
    swatches: [...swatches, { label: "the accuracy asked for", colour: COLOURS.grey, shape: "dashed" }],
  });
}

function scalingFigure({ scaling }: BenchResult): Markup {
  if (scaling.length === 0) return html``;
  const settings = distinct(scaling.map(({ flags }) => flags));
  const counts = distinct(scaling.map(({ workers }) => workers));
  const colours = orderedColours(counts.length + 2).slice(1);
  const series = counts.map((count, at) => {
    const rateOf = (flags: string) => scaling.find((run) => run.flags === flags && run.workers === count);
    const values = settings.map((flags) => rateOf(flags)?.trajectoriesPerSecond ?? NaN);
    return { name: counted(count, "worker"), values, colour: colours[at] };
  });
  const rows = {
    name: "solver",
    values: settings.map((flags) => kindOf(scaling.find((run) => run.flags === flags) as BenchRun)),
  };
  return drawFigure({
    title: "Workers",
    caption: "Each solver at its fastest setting for the accuracy asked for, or else at its most exact one.",
    panels: [
      barPanel({
        rows,
        label: "trajectories per second",
        series,
        readings: [{ name: "setting", values: settings }, ...series],
      }),
    ],
    swatches: series.map(({ name, colour }) => ({ label: name, colour, shape: "box" })),
  });
}

export function benchPage(result: BenchResult): Page {
  const text = benchText(result, { colour: false, width: 110 }).trimEnd();
  return {
    title: `Solvers on ${result.model}`,
    lead: text.slice(text.lastIndexOf("\n") + 1),
    notes: result.warnings,
    blocks: [
      ...section("Figures", workPrecision(result), scalingFigure(result)),
      ...section("Timings", html`<pre>${text}</pre>`),
    ],
  };
}
