import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom";
import { clipped, escapeText, html, Markup } from "../markup.js";
import { COLOURS } from "./colours.js";
import type { Probe } from "./probe.js";
import { decadeTicks, type Scale, type Tick, textWidth, ticksOf } from "./scale.js";

/** Of a panel's frame, in pixels. */
export interface Size {
  width: number;
  height: number;
}

export interface PanelOptions extends Size {
  x: Scale;
  y: Scale;
  title?: string;
  marks: Plot.Markish[];
  /** SVG in the frame's own pixels, which goes under the marks. */
  backdrop?: Markup;
}

/** One pair of axes, drawn with the top left corner of its frame at the origin. */
export interface Panel extends Size {
  markup: Markup;
  title?: string;
  /** What the labels take up around the frame. */
  margin: { left: number; right: number; top: number; bottom: number };
  probe?: Probe;
}

const { document } = parseHTML("<html></html>");

const PLACES = new Set("d transform x y cx cy x1 x2 y1 y2 width height".split(" "));

/** Our own, so that escaping does not rest on the DOM library, and places are written to a tenth of a pixel. */
function serialize(node: Node): string {
  if (node.nodeType === node.TEXT_NODE) return escapeText(node.textContent ?? "");
  const { localName, attributes, childNodes } = node as Element;
  if (localName === "style") return "";
  const written = Array.from(attributes, ({ name, value }) => {
    const short = PLACES.has(name)
      ? value.replace(/\d+\.\d{2,}(e-\d+|(?![\de]))/g, (n) => `${+(+n).toFixed(1)}`)
      : value;
    return ` ${name}="${escapeText(short === "currentColor" ? COLOURS.ink : short)}"`;
  }).join("");
  const inner = Array.from(childNodes, serialize).join("");
  return inner ? `<${localName}${written}>${inner}</${localName}>` : `<${localName}${written}/>`;
}

/** Where a value falls along a scale, from 0 to 1. */
function shareOf({ domain: [low, high], log }: Scale, value: number): number {
  if (log) return (Math.log(value) - Math.log(low)) / (Math.log(high) - Math.log(low));
  return (value / 2 - low / 2) / (high / 2 - low / 2);
}

export function pixelsAcross({ x, width }: Pick<PanelOptions, "x" | "width">, values: ArrayLike<number>): number[] {
  return Array.from(values, (value) => width * shareOf(x, value));
}

export function pixelsDown({ y, height }: Pick<PanelOptions, "y" | "height">, values: ArrayLike<number>): number[] {
  return Array.from(values, (value) => height * (1 - shareOf(y, value)));
}

type Axis = (values: number[], options: Plot.AxisXOptions & Plot.AxisYOptions) => Plot.Markish;

function axisMarks(axis: Axis, scale: Scale, ticks: Tick[]): Plot.Markish[] {
  const minor = scale.log && scale.domain[1] < 1e9 * scale.domain[0] ? [1, 2, 3, 4, 5, 6, 7, 8, 9] : [];
  const values = ticks.map(({ value }) => value);
  return [
    axis(values, { tickSize: 5, label: null, text: (_, at) => ticks[at].text }),
    minor.length > 0 ? axis(decadeTicks(scale.domain, minor), { tickSize: 2.5, label: null, text: null }) : null,
  ];
}

/** A name such as I or T1 is set upright and with serifs, lest it read as a dash or as part of a number. */
const isSymbol = (label: string) => label.length === 1 || label.length === 2;

/** Text that is set smaller, and then cut, where it would be longer than its room. */
function fitted(text: string, room: number, place: Markup): Markup {
  if (isSymbol(text))
    return html`<text ${place} font-family="Times New Roman, Times, serif" font-style="italic" font-size="17">${text}</text>`;
  const size = Math.max(10, Math.min(13, Math.floor(room / textWidth(text, 1))));
  const shown = clipped(text, Math.floor((text.length * room) / textWidth(text, size)));
  return html`${text !== "" && html`<text ${place} font-size="${size}">${shown}</text>`}`;
}

export function drawPanel(options: PanelOptions, probe?: Probe): Panel {
  const { width, height, x, y, title, marks, backdrop } = options;
  const [xTicks, yTicks] = [ticksOf(x, width, true), ticksOf(y, height, false)];
  const plotScale = ({ domain, log }: Scale) => ({ domain, type: log ? "log" : "linear", axis: null }) as const;
  const svg = Plot.plot({
    document,
    width,
    height,
    margin: 0,
    x: plotScale(x),
    y: plotScale(y),
    color: { type: "identity" },
    marks: [...marks, Plot.frame(), ...axisMarks(Plot.axisX, x, xTicks), ...axisMarks(Plot.axisY, y, yTicks)],
  });
  const tickRoom = Math.ceil(10 + Math.max(0, ...yTicks.map(({ text }) => textWidth(text))));
  const overhang = Math.ceil(textWidth(xTicks.at(-1)?.text ?? "") / 2);
  const turn = isSymbol(y.label) ? 0 : -90;
  // From the tick labels to the middle of the axis label.
  const gap = turn ? 12 : 9 + 6 * y.label.length;
  const labels = [
    fitted(x.label, width + 20, html`x="${width / 2}" y="${height + 37}"`),
    fitted(
      y.label,
      height + 30,
      html`transform="translate(${-tickRoom - gap},${height / 2 + (turn ? 0 : 4)}) rotate(${turn})"`,
    ),
    fitted(title ?? "", width + 20, html`x="${width / 2}" y="-8" font-weight="bold"`),
  ];
  const drawn = new Markup(Array.from(svg.childNodes, serialize).join(""));
  return {
    width,
    height,
    title,
    probe,
    markup: html`<g class="plot" text-anchor="middle">${backdrop}${drawn}${labels}</g>`,
    margin: {
      left: tickRoom + (y.label ? gap + (turn ? 16 : 15) : 4),
      right: Math.max(14, overhang + 2),
      top: title ? 28 : 12,
      bottom: x.label ? 46 : 28,
    },
  };
}

/** Lets a label be read on any ground. */
export const HALO = { fill: COLOURS.ink, stroke: "#fff", strokeWidth: 3.5, strokeLinejoin: "round" } as const;
