import { closeSync } from "node:fs";
import { CommanderError } from "commander";
import { InputError, RunError } from "../common/errors.js";
import { printError } from "./print.js";

export const EXIT = { failed: 1, badInput: 2, interrupted: 130 } as const;

/** The reason with which work is aborted on Ctrl-C. Its message says what was kept. */
export class Interrupted extends Error {
  constructor() {
    super("Interrupted.");
  }
}

let running: AbortController | undefined;

/** Runs `work` with a signal that Ctrl-C and SIGTERM abort, so that it can clean up before the process ends. */
export async function interruptible<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  running = new AbortController();
  try {
    return await work(running.signal);
  } finally {
    running = undefined;
  }
}

function isClosedPipe(error: unknown): boolean {
  const { code, cause } = (error ?? {}) as { code?: string; cause?: unknown };
  return code === "EPIPE" || code === "EOF" || (cause !== undefined && isClosedPipe(cause));
}

/** Ends the process with the message and the status that fit an error. */
export function exitWith(error: unknown): never {
  // The reader has all that it wants, as after `| head`.
  if (isClosedPipe(error)) process.exit(0);
  // Commander has printed its own message.
  if (error instanceof CommanderError) process.exit(error.exitCode === 0 ? 0 : EXIT.badInput);
  if (error instanceof Interrupted) {
    process.stderr.write(`${error.message}\n`);
    process.exit(EXIT.interrupted);
  }
  const isExpected = error instanceof InputError || error instanceof RunError;
  if (isExpected) printError(error.message);
  else if (process.env.EPISWEEP_DEBUG) console.error(error);
  else printError(`${error instanceof Error ? error.message : error}\n  Set EPISWEEP_DEBUG=1 to see where it arose.`);
  process.exit(error instanceof InputError ? EXIT.badInput : EXIT.failed);
}

/** Grace for work that cannot stop at once, such as a write to a pipe that nobody reads. */
const GRACE_MILLISECONDS = 5000;

function interrupt(): void {
  if (!running) exitWith(new Interrupted());
  // npm and terminals can deliver one Ctrl-C twice, so a second signal does not cut the cleaning up short.
  running.abort(new Interrupted());
  setTimeout(() => exitWith(new Interrupted()), GRACE_MILLISECONDS).unref();
}

/** Node.js aborts at its end where it cannot restore the settings of a terminal, unless that has been closed. */
function closeTerminal(): void {
  for (const descriptor of [0, 1, 2]) closeSync(descriptor);
}

function hangUp(): void {
  process.off("exit", closeTerminal).on("exit", closeTerminal);
  interrupt();
}

export function watchProcess(): void {
  for (const name of ["SIGINT", "SIGTERM"] as const) process.on(name, interrupt);
  // Node.js undoes nohup as it starts. What is left to tell it by is that nothing is written to a terminal.
  process.on("SIGHUP", process.stdout.isTTY || process.stderr.isTTY ? hangUp : () => {});
  process.stdout.on("error", (error) =>
    exitWith(new RunError(`Could not write to standard output: ${error.message}`, { cause: error })),
  );
  process.stderr.on("error", () => {});
  process.on("uncaughtException", exitWith);
}
