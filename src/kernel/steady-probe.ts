import type { Instance, KernelImage } from "./instance.js";
import { openInstance, type SteadyExports } from "./steady.js";

/** assembly/steady/probe.ts */
interface ProbeExports extends SteadyExports {
  openPoint(): number;
  diseaseFreeState(): number;
  combine(ofF: number, ofV: number): number;
  searchPoint(status: number): number;
  equilibriumCount(): number;
  equilibriumState(k: number): number;
  equilibriumSpectrum(k: number): number;
  realParts(): number;
  imaginaryParts(): number;
  regime(): number;
  findConserved(): void;
  conservedWeights(place: number): number;
}

/** One point as the kernel sees it: states and weights are by variable. */
export interface ProbeReading {
  diseaseFreeStatus: number;
  diseaseFree: Float64Array;
  R0Status: number;
  R0: number;
  F: number[][];
  V: number[][];
  equilibriaStatus: number;
  equilibria: { state: Float64Array; re: Float64Array; im: Float64Array }[];
  regime: number;
  conserved: Float64Array[];
}

/** Asks a steady kernel for all that it knows of one point at a time. */
export class ProbeKernel {
  private readonly instance: Instance<ProbeExports>;

  constructor(
    image: KernelImage,
    watched: Int32Array,
    private readonly variableCount: number,
    private readonly infectedCount: number,
  ) {
    this.instance = openInstance(image, watched);
    this.instance.connect(2, 1, 1);
  }

  private copy(address: number, count = this.variableCount): Float64Array {
    return this.instance.doubles(address, count).slice();
  }

  private matrix(ofF: number, ofV: number): number[][] {
    const size = this.infectedCount;
    const entries = this.copy(this.instance.exports.combine(ofF, ofV), size * size);
    return Array.from({ length: size }, (_, row) => Array.from(entries.subarray(row * size, (row + 1) * size)));
  }

  private equilibria(): ProbeReading["equilibria"] {
    const { exports } = this.instance;
    return Array.from({ length: exports.equilibriumCount() }, (_, k) => {
      const count = exports.equilibriumSpectrum(k);
      return {
        state: this.copy(exports.equilibriumState(k)),
        re: this.copy(exports.realParts(), count),
        im: this.copy(exports.imaginaryParts(), count),
      };
    });
  }

  private conserved(): Float64Array[] {
    const { exports } = this.instance;
    exports.findConserved();
    return Array.from({ length: this.variableCount }).flatMap((_, place) => {
      const weights = exports.conservedWeights(place);
      return weights === 0 ? [] : [this.copy(weights)];
    });
  }

  read(values: readonly number[]): ProbeReading {
    const { instance } = this;
    const { exports } = instance;
    instance.load(
      values.map((value) => Float64Array.of(value)),
      0,
      1,
    );
    exports.reproductionColumn(1, 0);
    const diseaseFreeStatus = exports.openPoint();
    return {
      R0: instance.output(0, 1)[0],
      R0Status: instance.statuses(0, 1)[0],
      diseaseFreeStatus,
      diseaseFree: this.copy(exports.diseaseFreeState()),
      F: this.matrix(1, 0),
      V: this.matrix(0, 1),
      equilibriaStatus: exports.searchPoint(diseaseFreeStatus),
      equilibria: this.equilibria(),
      regime: exports.regime(),
      conserved: this.conserved(),
    };
  }
}
