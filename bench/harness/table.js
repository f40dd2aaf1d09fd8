// Markdown tables, and the verdicts in them.
import { QUICK } from "./settings.js";

const THREE_DIGITS = new Intl.NumberFormat("en", { maximumSignificantDigits: 3 });

export const figure = (value) => THREE_DIGITS.format(value);
export const times = (ratio) => `${figure(ratio)}×`;
export const withUnit = (unit) => (value) => `${figure(value)} ${unit}`;

/** The rate of a timing, where each row counts for `units`, with how far below it the slowest sample was. */
export function rate({ seconds, spread }, units = 1) {
  return figure(units / seconds) + (spread ? ` (−${Math.ceil(100 * spread)} %)` : "");
}

function verdict(isMet) {
  if (QUICK) return "not judged";
  return isMet ? "met" : "**MISSED**";
}

/** The cells under "target" and "verdict". They are empty where there is no bound. */
export const atLeast = (value, bound, show = times) =>
  bound ? [`≥ ${show(bound)}`, verdict(value >= bound)] : ["", ""];
export const atMost = (value, bound, show = times) =>
  bound ? [`≤ ${show(bound)}`, verdict(value <= bound)] : ["", ""];

export class Table {
  #notes = new Set();

  /** Prints the heading at once, and each row as it is measured. */
  constructor(...headings) {
    this.width = headings.length;
    this.row(...headings);
    this.row(...headings.map(() => "---"));
  }

  row(...cells) {
    console.log(`| ${Array.from({ length: this.width }, (_, column) => cells[column] ?? "").join(" | ")} |`);
  }

  /** Whether a peer can run here. If not, a note under the table says so. */
  admits(peer) {
    if (!peer.isInstalled()) this.#notes.add(`${peer.name} was skipped: it needs ${peer.needs}.`);
    return peer.isInstalled();
  }

  end() {
    console.log(["", ...[...this.#notes].map((note) => `${note}\n`)].join("\n"));
  }
}
