import { html, jsonScript, type Markup } from "../markup.js";
import { COLOURS, type Ramp } from "./colours.js";
import { colourBar, type Piece, type Swatch, swatchRows } from "./legend.js";
import type { Panel, Size } from "./panel.js";
import { packProbe } from "./probe.js";

export interface Figure {
  title: string;
  caption: string;
  panels: readonly Panel[];
  /** Panels in a row. Default: as `panelSize` expects. */
  columns?: number;
  swatches?: readonly Swatch[];
  ramp?: Ramp;
}

const TALLEST_BAR = 420;

function columnsFor(panels: number): number {
  return panels === 4 ? 2 : Math.min(panels, 3);
}

/** The frame of each of so many panels, for a figure that is about as wide as the page. */
export function panelSize(panels: number): Size {
  return [
    { width: 600, height: 340 },
    { width: 330, height: 230 },
    { width: 210, height: 160 },
  ][Math.max(1, columnsFor(panels)) - 1];
}

function placed(left: number, top: number, { markup }: Pick<Piece, "markup">): Markup {
  return html`<g transform="translate(${left},${top})">${markup}</g>`;
}

/** Panels and legends as one SVG, so that a saved figure is complete. */
export function drawFigure(figure: Figure): Markup {
  const { title, caption, panels, columns = columnsFor(panels.length), swatches = [], ramp } = figure;
  if (panels.length === 0) return html``;
  const most = (size: (panel: Panel) => number, among = panels) => Math.max(...among.map(size));
  const lefts: number[] = [];
  let right = 0;
  for (let column = 0; column < Math.min(columns, panels.length); column++) {
    const own = panels.filter((_, at) => at % columns === column);
    lefts.push(right + most(({ margin }) => margin.left, own));
    right = lefts[column] + most(({ width, margin }) => width + margin.right, own);
  }
  const legend = swatchRows(swatches, right - lefts[0] + (ramp ? 60 : 0));
  const top = legend.height + most(({ margin }) => margin.top);
  const below = most(({ margin }) => margin.bottom);
  const pitch = top - legend.height + most(({ height }) => height) + below;
  const boxes = panels.map(({ width, height }, at) => ({
    left: lefts[at % columns],
    top: top + pitch * Math.floor(at / columns),
    width,
    height,
  }));
  const height = legend.height + pitch * Math.ceil(panels.length / columns);
  const bar = ramp && colourBar(ramp, Math.min(TALLEST_BAR, height - top - below));
  const width = Math.max(right + (bar ? bar.width + 4 : 0), lefts[0] + legend.width);
  const probes = panels.flatMap(({ probe, title }, at) => (probe ? [packProbe(probe, boxes[at], title)] : []));
  return html`<figure>
<svg xmlns="http://www.w3.org/2000/svg" role="img" aria-label="${title}" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="Helvetica, Arial, sans-serif" font-size="12" fill="${COLOURS.ink}">
<rect width="${width}" height="${height}" fill="#fff"/>
${panels.map((panel, at) => placed(boxes[at].left, boxes[at].top, panel))}
${swatches.length > 0 && placed(lefts[0], 0, legend)}${bar && placed(right + 4, top, bar)}
</svg>
<figcaption><b>${title}.</b> ${caption} <button type="button">Save as SVG</button></figcaption>
${jsonScript(probes)}
</figure>`;
}
