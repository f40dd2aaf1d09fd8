import { type Colour, paint, shortNumber, type TerminalStyle } from "./terminal.js";

/** Marks differ in shape, so that the picture reads without colour too. */
export interface Mark {
  sign: string;
  colour: Colour;
  meaning: string;
}

export interface Scale {
  label: string;
  low: number;
  high: number;
}

export type Position = readonly [across: number, up: number];

const ROWS = 17;
const MOST_COLUMNS = 61;
const TICKS = [0, 0.25, 0.5, 0.75, 1];

function tickText({ low, high }: Scale, share: number): string {
  const digits = 3 + Math.max(0, Math.floor(Math.log10(Math.max(-low, high) / (high - low))));
  return shortNumber(Number((low * (1 - share) + high * share).toPrecision(14)), Math.min(digits, 14));
}

/** Lines and points on a grid of characters. What is drawn later covers what was there. */
export class Picture {
  private readonly columns: number;
  private readonly margin: number;
  private readonly cells: (Mark | undefined)[][];

  constructor(
    private readonly across: Scale,
    private readonly up: Scale,
    private readonly style: TerminalStyle,
  ) {
    this.margin = Math.max(...TICKS.map((share) => tickText(up, share).length)) + 1;
    this.columns = Math.min(MOST_COLUMNS, 1 + 4 * Math.max(5, Math.floor((style.width - this.margin - 8) / 4)));
    this.cells = Array.from({ length: ROWS }, () => new Array(this.columns).fill(undefined));
  }

  private cellOf([x, y]: Position): Position {
    const place = ({ low, high }: Scale, value: number, cells: number): number =>
      Math.max(-1, Math.min(cells, ((value - low) / (high - low)) * (cells - 1)));
    return [place(this.across, x, this.columns), place(this.up, y, ROWS)];
  }

  draw(mark: Mark, from: Position, to = from): void {
    const [[x0, y0], [x1, y1]] = [this.cellOf(from), this.cellOf(to)];
    const steps = Math.ceil(Math.max(Math.abs(x1 - x0), Math.abs(y1 - y0), 1));
    for (let k = 0; k <= steps; k++) {
      const [column, row] = [x0 + ((x1 - x0) * k) / steps, y0 + ((y1 - y0) * k) / steps].map(Math.round);
      if (column >= 0 && column < this.columns && this.cells[row]) this.cells[row][column] = mark;
    }
  }

  private scaleLines(): string[] {
    const rule = new Array<string>(this.columns).fill("─");
    let labels = "";
    const isCrowded = TICKS.some((share) => tickText(this.across, share).length + 2 > this.columns / 4);
    for (const share of isCrowded ? [0, 1] : TICKS) {
      const column = Math.round(share * (this.columns - 1));
      const text = tickText(this.across, share);
      rule[column] = "┬";
      labels = `${labels.padEnd(column + 1 - Math.floor(text.length / 2))}${text} `;
    }
    const { label } = this.across;
    return [`└${rule.join("")}`, labels, label.padStart((this.columns + label.length) / 2 + 1)];
  }

  /** `marks` gives the order of the legend. */
  lines(marks: readonly Mark[]): string[] {
    const { style, margin } = this;
    const body = this.cells.map((cells, row) => {
      const share = row / (ROWS - 1);
      const side = TICKS.includes(share) ? `${tickText(this.up, share)} ┤` : "│";
      return (
        side.padStart(margin + 1) + cells.map((mark) => (mark ? paint(style, mark.colour, mark.sign) : " ")).join("")
      );
    });
    const legend = marks
      .filter((mark) => this.cells.some((cells) => cells.includes(mark)))
      .map(({ colour, sign, meaning }) => `${paint(style, colour, sign)} ${meaning}`);
    const below = [...this.scaleLines(), legend.join("   ")].map((line) => " ".repeat(margin) + line);
    return [this.up.label, ...body.reverse(), ...below].map((line) => line.trimEnd());
  }
}
