import { clipped, html, type Markup } from "../markup.js";
import { COLOURS, type Ramp } from "./colours.js";
import { textWidth } from "./scale.js";

export interface Swatch {
  label: string;
  colour: string;
  shape: "line" | "dashed" | "box" | "hatched" | "dot" | "ring" | "square" | "diamond" | "cross" | "interval";
  opacity?: number;
}

/** A drawing with its top left corner at the origin. */
export interface Piece {
  markup: Markup;
  width: number;
  height: number;
}

const ROW_HEIGHT = 19;
const BAR_STEPS = 64;

function symbol({ shape, colour, opacity = 1 }: Swatch): Markup {
  const stroke = (path: string, width: number) =>
    html`<path d="${path}" fill="none" stroke="${colour}" stroke-width="${width}"/>`;
  const box = html`<rect y="-6" width="20" height="12" fill="${colour}" fill-opacity="${opacity}" stroke="#777" stroke-width="0.5"/>`;
  return {
    line: stroke("M0,0h20", 2),
    dashed: stroke("M0,0h5m3,0h5m3,0h5", 2),
    box,
    hatched: html`${box}<path d="M0,0l6,-6M0,6l12,-12M6,6l12,-12M12,6l8,-8" stroke="${COLOURS.ink}"/>`,
    dot: html`<circle cx="10" r="4" fill="${colour}"/>`,
    ring: html`<circle cx="10" r="4" fill="#fff" stroke="${colour}" stroke-width="1.5"/>`,
    square: html`<rect x="6" y="-4" width="8" height="8" fill="${colour}"/>`,
    diamond: html`<path d="M10,-6l4,6l-4,6l-4,-6z" fill="${colour}"/>`,
    cross: stroke("M6,-4l8,8m0,-8l-8,8", 1.5),
    interval: stroke("M1,-3v6m0,-3h18m0,-3v6", 1),
  }[shape];
}

/** Swatches in rows of at most `room` pixels. */
export function swatchRows(swatches: readonly Swatch[], room: number): Piece {
  let [x, row, width] = [0, 0, 0];
  const items = swatches.map((swatch) => {
    const label = clipped(swatch.label, 60);
    const size = Math.ceil(42 + textWidth(label));
    if (x > 0 && x + size > room + 16) [x, row] = [0, row + 1];
    const place = `translate(${x},${(row + 0.5) * ROW_HEIGHT})`;
    x += size;
    width = Math.max(width, x);
    return html`<g transform="${place}">${symbol(swatch)}<text x="26" y="4">${label}</text></g>`;
  });
  const height = swatches.length > 0 ? (row + 1) * ROW_HEIGHT : 0;
  return { markup: html`<g aria-label="legend">${items}</g>`, width, height };
}

/** Plot's own colour bar needs a canvas, and would not be saved with the figure. */
export function colourBar({ label, position, colour, ticks, pivot }: Ramp, height: number): Piece {
  const down = (share: number) => (height * (1 - share)).toFixed(1);
  // Each step reaches to the foot of the bar, so that no seam shows between them.
  const steps = Array.from({ length: BAR_STEPS }, (_, step) => {
    const top = 1 - step / BAR_STEPS;
    return html`<rect y="${down(top)}" width="14" height="${down(1 - top)}" fill="${colour(top - 0.5 / BAR_STEPS)}"/>`;
  });
  const marks = ticks.map(({ value, text }) => {
    const rule = value === pivot ? "M0,0h18" : "M14,0h4";
    return html`<g transform="translate(0,${down(position(value))})"><path d="${rule}" stroke="${COLOURS.ink}"/><text x="21" y="4">${text}</text></g>`;
  });
  const labelAt = Math.ceil(40 + Math.max(0, ...ticks.map(({ text }) => textWidth(text))));
  const markup = html`<g aria-label="colour scale">${steps}<rect width="14" height="${height}" fill="none" stroke="${COLOURS.ink}" stroke-width="0.7"/>${marks}<text transform="translate(${labelAt},${height / 2}) rotate(-90)" text-anchor="middle" font-size="13">${clipped(label, Math.floor(height / 6.5))}</text></g>`;
  return { markup, width: labelAt + 8, height };
}
