import { freshCodes, freshColumns, reusing } from "../common/columns.js";
import { Instance, type KernelImage } from "./instance.js";

/** One column that the steady kernel fills. `variable` is -1 for a counter. */
export type SteadyRequest =
  | { kind: "R0" | "growth" | "stability" | "regime" }
  | { kind: "threshold"; slots: Int32Array; usual: number }
  | { kind: "equilibrium"; variable: number };

/** A steady kernel with what to ask of it. It can be sent to a worker. */
export interface SteadyJob {
  image: KernelImage;
  requests: SteadyRequest[];
  /** The frame's slots that change between rows and bear on the disease-free state. */
  watched: Int32Array;
}

/** assembly/steady/with-r0.ts, and the rest of with-equilibria.ts. */
export interface SteadyExports {
  frame(): number;
  watch(slots: number, count: number): void;
  reproductionColumn(rows: number, column: number): void;
  growthColumn(rows: number, column: number): void;
  thresholdColumn(rows: number, column: number, slots: number, slotCount: number, usual: number): void;
  equilibriumColumns(rows: number, wanted: number, count: number): void;
}

/** Calls stay short, since V8 swaps in its optimised code only between them. */
const ROWS_PER_CALL = 1024;

/** What `equilibriumColumns` takes in place of a variable. */
const WANTED = { stability: -2, regime: -3 };

export function openInstance<Exports extends SteadyExports>(
  image: KernelImage,
  watched: Int32Array,
): Instance<Exports> {
  const instance = new Instance<Exports>(image);
  instance.fillFrame(instance.exports.frame());
  instance.exports.watch(instance.place(watched), watched.length);
  return instance;
}

export class SteadyKernel {
  private readonly instance: Instance<SteadyExports>;
  private readonly makeColumns = reusing(freshColumns);
  private readonly makeCodes = reusing(freshCodes);
  private readonly calls: ((rows: number) => void)[] = [];

  constructor(private readonly job: SteadyJob) {
    const { image, requests, watched } = job;
    const instance = openInstance(image, watched);
    const { exports } = instance;
    this.instance = instance;
    instance.connect(ROWS_PER_CALL, requests.length, requests.length);
    const wanted: number[] = [];
    requests.forEach((request, column) => {
      if (request.kind === "R0") {
        this.calls.push((rows) => exports.reproductionColumn(rows, column));
      } else if (request.kind === "growth") {
        this.calls.push((rows) => exports.growthColumn(rows, column));
      } else if (request.kind === "threshold") {
        const slots = instance.place(request.slots);
        this.calls.push((rows) => exports.thresholdColumn(rows, column, slots, request.slots.length, request.usual));
      } else {
        wanted.push(column, request.kind === "equilibrium" ? request.variable : WANTED[request.kind]);
      }
    });
    if (wanted.length === 0) return;
    const wantedAt = instance.place(Int32Array.from(wanted));
    this.calls.push((rows) => exports.equilibriumColumns(rows, wantedAt, wanted.length / 2));
  }

  /** A column of values and one of status codes for each request. They last until the next call. */
  solve(columns: readonly Float64Array[], count: number): { values: Float64Array[]; causes: Uint8Array[] } {
    const { instance } = this;
    const values = this.makeColumns(this.job.requests.length, count);
    const causes = this.makeCodes(this.job.requests.length, count);
    for (let start = 0; start < count; start += ROWS_PER_CALL) {
      const rows = Math.min(ROWS_PER_CALL, count - start);
      instance.load(columns, start, rows);
      for (const call of this.calls) call(rows);
      for (let k = 0; k < values.length; k++) {
        values[k].set(instance.output(k, rows), start);
        causes[k].set(instance.statuses(k, rows), start);
      }
    }
    return { values, causes };
  }
}
