import { compileKernel } from "../compiler/compile.js";
import type { KernelSource } from "../compiler/writer.js";
import type { KernelImage } from "./instance.js";

/** The parameters of a job, by number. */
export interface JobInputs {
  /** NaN where a parameter follows its definition. */
  inputs: Float64Array;
  /** The parameters that each input column sets. No parameter is in two of them. */
  varied: readonly (readonly number[])[];
  kernelFolder?: string;
}

export async function buildImage(source: KernelSource, job: JobInputs): Promise<KernelImage> {
  const { inputSlots, data } = source;
  const bindings = job.varied.flatMap((numbers, column) =>
    numbers.filter((number) => inputSlots.has(number)).flatMap((number) => [column, inputSlots.get(number) as number]),
  );
  return {
    module: await compileKernel(source, job.kernelFolder),
    data,
    slots: Int32Array.from(inputSlots.values()),
    values: Float64Array.from(inputSlots.keys(), (number) => job.inputs[number]),
    bindings: Int32Array.from(bindings),
    columnCount: job.varied.length,
  };
}
