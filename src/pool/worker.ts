import { move, transferableSymbol, valueSymbol, workerData } from "piscina";
import { InputError, RunError } from "../common/errors.js";
import { startTask } from "./task.js";

/** An error loses its class between threads, so those meant for the user travel as values. */
export interface Reply<Result> {
  result?: Result;
  inputError?: Pick<InputError, "problem" | "mend" | "place">;
  runError?: string;
}

function collectBuffers(value: unknown, buffers: Set<ArrayBuffer>): Set<ArrayBuffer> {
  if (ArrayBuffer.isView(value)) {
    if (value.buffer instanceof ArrayBuffer && value.byteLength === value.buffer.byteLength) buffers.add(value.buffer);
  } else if (typeof value === "object" && value !== null) {
    for (const item of Array.isArray(value) ? value : Object.values(value)) collectBuffers(item, buffers);
  }
  return buffers;
}

let started: ReturnType<typeof startTask> | undefined;

async function reply(input: unknown): Promise<Reply<unknown>> {
  try {
    started ??= startTask(workerData);
    const work = await started;
    return input === undefined ? {} : { result: await work(input) };
  } catch (error) {
    if (error instanceof RunError) return { runError: error.message };
    if (error instanceof InputError)
      return { inputError: { problem: error.problem, mend: error.mend, place: error.place } };
    throw error;
  }
}

/** Does one piece of work. With no input it only gets ready. */
export default async function handle(input: unknown): Promise<unknown> {
  const value = await reply(input);
  return move({ [transferableSymbol]: [...collectBuffers(value, new Set())], [valueSymbol]: value });
}
