import type { FieldSource } from "../compiler/field-source.js";
import { SLOT } from "../compiler/layout.js";
import { Algebra, type AlgebraExports } from "./algebra.js";
import { Instance, type KernelImage } from "./instance.js";

interface FieldExports extends AlgebraExports {
  newFrame(): number;
  loadParameters(frame: number): void;
  evaluate(frame: number, state: number, out: number): void;
}

/** One number for each variable, and its derivative in each varied parameter. */
export interface Sloped {
  values: number[];
  slopes: number[][];
}

export interface FieldValues {
  rates: Sloped;
  initial: Sloped;
  diseaseFreeStart: Sloped;
  jacobian: number[][];
}

/** A model's rates and their exact derivatives, at any state and any values of the varied parameters. */
export class Field {
  readonly algebra: Algebra;
  private readonly instance: Instance<FieldExports>;
  private readonly frame: number;
  private readonly stateAt: number;
  private readonly outAt: number;
  private readonly outputCount: number;
  private readonly columns: Float64Array[];

  constructor(
    image: KernelImage,
    private readonly source: FieldSource,
  ) {
    this.instance = new Instance(image);
    this.algebra = new Algebra(this.instance);
    this.columns = Array.from({ length: image.columnCount }, () => Float64Array.of(Number.NaN));
    this.outputCount = 3 * source.size * (1 + image.columnCount) + source.entries.length;
    this.frame = this.instance.exports.newFrame();
    this.stateAt = this.instance.allocate(SLOT * source.size);
    this.outAt = this.instance.allocate(SLOT * this.outputCount);
    this.instance.connect(2, 0, 0);
    this.instance.fillFrame(this.frame);
  }

  private loadParameters(parameters: readonly number[]): void {
    if (this.columns.every((column, k) => column[0] === parameters[k])) return;
    for (const [k, column] of this.columns.entries()) column[0] = parameters[k];
    this.instance.load(this.columns, 0, 1);
    this.instance.exports.loadParameters(this.frame);
  }

  at(state: readonly number[], parameters: readonly number[]): FieldValues {
    const { size, entries } = this.source;
    this.loadParameters(parameters);
    const lanes = this.instance.doubles(this.stateAt, 2 * size);
    for (let k = 0; k < lanes.length; k++) lanes[k] = state[k >> 1];
    this.instance.exports.evaluate(this.frame, this.stateAt, this.outAt);

    const out = this.instance.doubles(this.outAt, 2 * this.outputCount);
    let slot = 0;
    const vector = (): number[] => state.map(() => out[2 * slot++]);
    const sloped = (): Sloped => ({ values: vector(), slopes: parameters.map(vector) });
    const [rates, initial, diseaseFreeStart] = [sloped(), sloped(), sloped()];
    const jacobian = state.map(() => new Array<number>(size).fill(0));
    for (const [row, column] of entries) jacobian[row][column] = out[2 * slot++];
    return { rates, initial, diseaseFreeStart, jacobian };
  }
}
