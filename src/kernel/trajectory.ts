import { LIMITS } from "../common/limits.js";
import { Instance, type KernelImage } from "./instance.js";

/** As `Method` in assembly/trajectory/adaptive.ts. */
const METHODS = { auto: 0, adaptive: 1, stiff: 2 } as const;

export type Stepping = { solver: "rk4"; dt: number } | { solver: keyof typeof METHODS; tolerance: number };

/** A trajectory kernel with all that it needs to run. It can be sent to a worker. */
export interface TrajectoryJob {
  image: KernelImage;
  isSingle: boolean;
  stepping: Stepping;
  until: number;
  /** The compartments whose final values are the first outputs. */
  finals: Int32Array;
  outputCount: number;
  /** When all `compartments` are recorded. */
  times: Float64Array;
  compartments: number;
}

export interface Trajectories {
  outputs: Float64Array[];
  status: Uint8Array;
  paths: Float64Array;
  steps: number;
}

interface TrajectoryExports {
  FRAME_BYTES: WebAssembly.Global;
  HOT_BYTES: WebAssembly.Global;
  setFrames(address: number, count: number): void;
  setHorizon(until: number, mostSteps: number, mostStops: number): void;
  setOutputs(finals: number, count: number, times: number, timeCount: number, paths: number): void;
  setStep(dt: number): void;
  setTolerance(tolerance: number): void;
  setMethod(method: number): void;
  run(rows: number): number;
  repeatJacobian(rounds: number): number;
}

/** The frames in flight should fit the first-level cache together. */
const CACHE_BYTES = 32 * 1024;
const MOST_FRAMES = 32;
const MOST_ROWS = 1024;
const MOST_BATCH_VALUES = 2 ** 20;

export class TrajectoryKernel {
  private readonly instance: Instance<TrajectoryExports>;
  private readonly capacity: number;
  private readonly pathsAt: number;
  private readonly pathLength: number;

  constructor(private readonly job: TrajectoryJob) {
    const { image, isSingle, stepping, finals, times, outputCount } = job;
    const instance = new Instance<TrajectoryExports>(image);
    const kernel = instance.exports;
    this.instance = instance;
    this.pathLength = times.length * job.compartments;

    const frameBytes: number = kernel.FRAME_BYTES.value;
    const frameCount = Math.max(1, Math.min(MOST_FRAMES, Math.floor(CACHE_BYTES / kernel.HOT_BYTES.value)));
    const frames = instance.allocate(frameCount * frameBytes);
    for (let k = 0; k < frameCount; k++) instance.fillFrame(frames + k * frameBytes, isSingle);
    kernel.setFrames(frames, frameCount);

    const inFlight = frameCount * (isSingle ? 4 : 2);
    const fitting = Math.min(MOST_ROWS, MOST_BATCH_VALUES / (this.pathLength + outputCount + image.columnCount));
    this.capacity = fitting < inFlight ? 2 * Math.ceil(fitting / 2) : inFlight * Math.floor(fitting / inFlight);
    instance.connect(this.capacity, outputCount, 1);
    this.pathsAt = instance.allocate(8 * this.capacity * this.pathLength);
    kernel.setOutputs(instance.place(finals), finals.length, instance.place(times), times.length, this.pathsAt);
    kernel.setHorizon(job.until, LIMITS.adaptiveSteps, LIMITS.stops);
    if (stepping.solver === "rk4") {
      kernel.setStep(stepping.dt);
    } else {
      kernel.setTolerance(stepping.tolerance);
      kernel.setMethod(METHODS[stepping.solver]);
    }
  }

  solve(columns: readonly Float64Array[], count: number): Trajectories {
    const { instance, capacity, pathLength } = this;
    const outputs = Array.from({ length: this.job.outputCount }, () => new Float64Array(count));
    const status = new Uint8Array(count);
    const paths = new Float64Array(count * pathLength);
    let steps = 0;
    for (let start = 0; start < count; start += capacity) {
      const rows = Math.min(capacity, count - start);
      instance.load(columns, start, rows);
      steps += instance.exports.run(rows);
      for (const [k, output] of outputs.entries()) output.set(instance.output(k, rows), start);
      status.set(instance.statuses(0, rows), start);
      paths.set(instance.doubles(this.pathsAt, rows * pathLength), start * pathLength);
    }
    return { outputs, status, paths, steps };
  }

  /** Evaluates the Jacobian at the states where the last rows ended, for timing. Gives the number of evaluations. */
  repeatJacobian(rounds: number): number {
    return this.instance.exports.repeatJacobian(rounds);
  }
}
