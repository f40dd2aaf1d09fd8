import { trajectorySource } from "../compiler/trajectory-source.js";
import { buildImage, type JobInputs } from "../kernel/image.js";
import type { Stepping, TrajectoryJob } from "../kernel/trajectory.js";
import type { System } from "../model/system.js";
import type { Node } from "../symbolic/node.js";
import { substituting } from "../symbolic/walk.js";
import { isOfTrajectory, type Results, type TrajectoryQuantity } from "./results.js";

/** One solution of every row's trajectory. */
export interface Pass {
  job: TrajectoryJob;
  /** Earlier results, which follow the job's inputs as further columns. */
  reads: number[];
  gives: { result: number; output: number }[];
  /** The arithmetic of one evaluation of the rates, in additions. */
  work: number;
}

export interface PassOptions {
  stepping: Stepping;
  isSingle: boolean;
  until: number;
  times: readonly number[];
}

async function planPass(
  system: System,
  results: Results,
  numbers: readonly number[],
  { inputs, varied, kernelFolder }: JobInputs,
  { stepping, isSingle, until, times }: PassOptions,
): Promise<Pass> {
  const { graph } = system;
  const reads = [...new Set(numbers.flatMap((number) => results.readBy(number)))];
  const asParameters = substituting(
    graph,
    new Map(reads.map((number, k) => [graph.leaf("result", number), graph.parameter(inputs.length + k)])),
  );
  const quantities = numbers.map((number) => results.quantities[number] as TrajectoryQuantity);
  const valuesOf = (...kinds: string[]): Node[] => [
    ...new Set(quantities.flatMap((each) => ("value" in each && kinds.includes(each.kind) ? [each.value] : []))),
  ];
  const finals = quantities.filter((each) => each.kind === "final");
  const captures = quantities.filter((each) => each.kind === "capture");
  const [integrals, peaks, crossings] = [valuesOf("integral"), valuesOf("peak", "peak-time"), valuesOf("crossing")];
  const columns = [...varied, ...reads.map((_, k) => [inputs.length + k])];
  const source = trajectorySource(
    system,
    {
      integrals: integrals.map(asParameters),
      captures: captures.map(({ value, time }) => ({ value: asParameters(value), time: asParameters(time) })),
      peaks: peaks.map(asParameters),
      crossings: crossings.map(asParameters),
    },
    {
      family: stepping.solver === "rk4" ? "rk4" : "adaptive",
      withJacobian: stepping.solver === "auto" || stepping.solver === "stiff",
      isSingle,
      varied: new Set(columns.flat()),
    },
  );

  // The order of assembly/trajectory/results.ts.
  const firstCapture = finals.length + source.integralCount;
  const firstPeak = firstCapture + captures.length;
  const firstCrossing = firstPeak + 2 * peaks.length;
  const outputOf = (quantity: TrajectoryQuantity): number => {
    if (quantity.kind === "final") return finals.indexOf(quantity);
    if (quantity.kind === "capture") return firstCapture + captures.indexOf(quantity);
    if (quantity.kind === "integral") return finals.length + integrals.indexOf(quantity.value);
    if (quantity.kind === "crossing") return firstCrossing + 2 * crossings.indexOf(quantity.value) + 1;
    return firstPeak + 2 * peaks.indexOf(quantity.value) + (quantity.kind === "peak" ? 0 : 1);
  };
  const image = await buildImage(source, { inputs, varied: columns, kernelFolder });
  const job = {
    image,
    isSingle,
    stepping,
    until,
    finals: Int32Array.from(finals, ({ compartment }) => compartment),
    outputCount: firstCrossing + 2 * crossings.length,
    times: Float64Array.from(times),
    compartments: system.rates.length,
  };
  const gives = numbers.map((result, k) => ({ result, output: outputOf(quantities[k]) }));
  return { job, reads, gives, work: source.work };
}

/** The passes that give the trajectory results, each after those that it reads. The first records `times`. */
export async function planPasses(
  system: System,
  results: Results,
  job: JobInputs,
  options: PassOptions,
): Promise<Pass[]> {
  const byPass: number[][] = options.times.length > 0 ? [[]] : [];
  results.quantities.forEach((quantity, number) => {
    if (!isOfTrajectory(quantity)) return;
    const pass = results.passOf(number);
    byPass[pass] ??= [];
    byPass[pass].push(number);
  });
  const passes: Pass[] = [];
  for (const numbers of byPass.filter(Boolean)) {
    const times = passes.length === 0 ? options.times : [];
    passes.push(await planPass(system, results, numbers, job, { ...options, times }));
  }
  return passes;
}
