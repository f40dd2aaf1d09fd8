import type { Axis } from "../../design/grid.js";
import type { SweepMap } from "../../studies/sweep/map.js";
import { type Colour, paint, type TerminalStyle } from "./terminal.js";
import { axisLabels } from "./ticks.js";

/** Marks differ in shape, so that the map reads without colour too. */
interface Mark {
  sign: string;
  colour: Colour;
  meaning: string;
}

const mark = (sign: string, colour: Colour, meaning: string): Mark => ({ sign, colour, meaning });

const FAILED = mark("×", "red", "failed");
const SOME_FAILED = mark("!", "red", "some failed");
const MOST_FAILED = mark("×", "red", "most failed");
const REGIMES = [
  mark("·", "blue", "disease-free"),
  mark("█", "orange", "endemic"),
  mark("▒", "purple", "bistable"),
  mark("~", "green", "oscillating"),
  mark("^", "yellow", "outbreak"),
];
const PROBABILITIES = [
  mark("·", "blue", "under 5 %"),
  mark("░", "blue", "5-35 %"),
  mark("▒", "purple", "35-65 %"),
  mark("▓", "orange", "65-95 %"),
  mark("█", "orange", "over 95 %"),
];

/** A map's title and legend, and the mark of a cell from its counts, with the rows that have no value apart. */
interface Scheme {
  title: string;
  marks: Mark[];
  pick(counts: number[], missing: number): Mark;
}

const sum = (counts: readonly number[]) => counts.reduce((total, count) => total + count, 0);

function schemeOf({ kind, info, draws }: SweepMap): Scheme {
  const { label, isR0, categories = [] } = info;
  if (kind === "probability") {
    return {
      title: `Probability of ${isR0 ? `${label} > 1` : label}`,
      marks: [...PROBABILITIES, MOST_FAILED],
      pick(counts, missing) {
        const share = counts[1] / sum(counts);
        return missing > sum(counts)
          ? MOST_FAILED
          : PROBABILITIES[[0.05, 0.35, 0.65, 0.95].filter((s) => share >= s).length];
      },
    };
  }
  // A thin line of failures would vanish in a majority, unless they are only a few of the draws.
  const unlessFailed = (pick: (counts: number[]) => Mark) => (counts: number[], missing: number) => {
    if (draws > 1) return missing > sum(counts) ? MOST_FAILED : pick(counts);
    return missing === 0 ? pick(counts) : sum(counts) === 0 ? FAILED : SOME_FAILED;
  };
  const failures = [FAILED, MOST_FAILED, SOME_FAILED];
  if (kind === "categories") {
    const marks = categories.map((name) => REGIMES.find(({ meaning }) => meaning === name) ?? mark("?", "dim", name));
    const pick = unlessFailed((counts) => marks[counts.indexOf(Math.max(...counts))]);
    return { title: draws > 1 ? `The commonest ${label}` : label, marks: [...marks, ...failures], pick };
  }
  const below = mark("·", "blue", isR0 ? `${label} < 1` : "false");
  const above = mark("█", "orange", isR0 ? `${label} > 1` : "true");
  const between = mark("▒", "purple", isR0 ? `${label} reaches 1` : "both");
  const pick = unlessFailed((counts) =>
    counts[0] === sum(counts) ? below : counts[1] === sum(counts) ? above : between,
  );
  return { title: label, marks: [below, between, above, ...failures], pick };
}

function axisName({ name, log }: Axis): string {
  return log ? `${name} (log)` : name;
}

/** The rule under the map, and the labels of those ticks that have room. */
function scaleLines(axis: Axis, cells: number, repeat: number): [rule: string, labels: string] {
  const rule = new Array<string>(cells * repeat).fill("─");
  const texts = axisLabels(axis, cells);
  const placed = (cell: number) => {
    const text = texts.get(cell) ?? "";
    const tick = cell * repeat + Math.floor((repeat - 1) / 2);
    return { text, tick, from: Math.max(0, tick + 1 - Math.floor(text.length / 2)) };
  };
  const last = placed(cells - 1);
  let labels = "";
  for (const cell of texts.keys()) {
    const { text, tick, from } = placed(cell);
    const isEnd = cell === 0 || cell === cells - 1;
    if (!isEnd && (from <= labels.length || from + text.length >= last.from)) continue;
    labels = (labels && `${labels} `).padEnd(from) + text;
    rule[tick] = "┬";
  }
  return [`└${rule.join("")}`, labels];
}

/** A sweep's map as text, with the first axis across and the second up. */
export function mapLines(map: SweepMap, style: TerminalStyle): string[] {
  const { across, up, width, height, classes, counts } = map;
  const { title, marks, pick } = schemeOf(map);
  const labelled = axisLabels(up, height);
  const labels = Array.from({ length: height }, (_, row) => labelled.get(row) ?? "");
  const margin = Math.max(...labels.map((label) => label.length)) + 1;
  const room = Math.max(10, Math.min(60, style.width - margin - 6));
  const columns = Math.min(width, room);
  const repeat = Math.min(6, Math.floor(room / columns));
  const used = new Set<Mark>();

  function markAt(column: number, row: number): Mark {
    const totals = new Array<number>(classes).fill(0);
    for (let x = Math.ceil((column * width) / columns); x < ((column + 1) * width) / columns; x++) {
      for (let kind = 0; kind < classes; kind++) totals[kind] += counts[(x * height + row) * classes + kind];
    }
    const found = pick(totals.slice(0, -1), totals[classes - 1]);
    used.add(found);
    return found;
  }

  const body = labels.map((label, row) => {
    const cells = Array.from({ length: columns }, (_, column) => markAt(column, row));
    const text = cells.map(({ sign, colour }) => paint(style, colour, sign.repeat(repeat))).join("");
    return `${`${label} `.padStart(margin)}${label ? "┤" : "│"}${text}`;
  });
  const indent = " ".repeat(margin);
  const legend = marks
    .filter((one) => used.has(one))
    .map((one) => `${paint(style, one.colour, one.sign)} ${one.meaning}`);
  return [
    `${paint(style, "bold", title)} over ${across.name} and ${up.name}`,
    axisName(up),
    ...body.reverse(),
    ...scaleLines(across, columns, repeat).map((line) => indent + line),
    indent + axisName(across).padStart((columns * repeat + axisName(across).length) / 2 + 1),
    `${indent}${legend.join("   ")}`,
  ];
}
