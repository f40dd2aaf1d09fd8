import { countText } from "../../common/count-text.js";
import { listNames } from "../../common/suggest.js";
import type { BenchResult, BenchRun, Rate } from "../../studies/bench/types.js";
import { alignColumns, counted, paint, shortNumber, type TerminalStyle } from "./terminal.js";

const rounded = (rate: number): string => (rate < 100 ? shortNumber(rate, 2) : countText(Number(rate.toPrecision(3))));
const spreadText = (spread: number): string => `±${Math.round(100 * spread)} %`;

function errorText({ error, failed }: BenchRun): string {
  return error === null ? `${counted(failed, "row")} failed` : error.toExponential(1);
}

function settingsTable(runs: readonly BenchRun[]): string[] {
  const rows = runs.map((run) => [
    run.flags,
    errorText(run),
    rounded(run.trajectoriesPerSecond),
    spreadText(run.spread),
    rounded(run.stepsPerSecond),
  ]);
  return alignColumns([["on one worker", "error", "trajectories/s", "", "steps/s"], ...rows]);
}

function scalingTable(runs: readonly BenchRun[]): string[] {
  if (runs.length === 0) return ["No setting solved every row, so none was timed on the pool."];
  const counts = [...new Set(runs.map(({ workers }) => workers))];
  const rows = [...new Set(runs.map(({ flags }) => flags))].map((flags) => [
    flags,
    ...runs
      .filter((run) => run.flags === flags)
      .flatMap((run) => [rounded(run.trajectoriesPerSecond), spreadText(run.spread)]),
  ]);
  return alignColumns([
    ["trajectories/s on the pool", ...counts.flatMap((count) => [counted(count, "worker"), ""])],
    ...rows,
  ]);
}

function rateLine(name: string, rate: Rate | null): string[] {
  return rate ? [`${name}: ${rounded(rate.perSecond)} evaluations/s ${spreadText(rate.spread)} on one worker`] : [];
}

export function benchText(result: BenchResult, style: TerminalStyle): string {
  const { model, machine, until, rows, measures, accuracy, fastest } = result;
  const goal = `an error of ${accuracy.toExponential()}`;
  const verdict = fastest
    ? `Fastest for ${goal}: ${paint(style, "bold", fastest.flags)}, at ${rounded(fastest.trajectoriesPerSecond)} trajectories/s on one worker`
    : `No setting that was tried reaches ${goal}.`;
  return [
    `${model} until ${shortNumber(until)}, on ${machine.processor} with ${counted(machine.cores, "core")}, Node ${machine.node}`,
    `The error is the largest relative one of ${listNames(measures, 4)} in ${counted(rows, "row")}.`,
    "",
    ...settingsTable(result.runs),
    "",
    ...scalingTable(result.scaling),
    "",
    ...rateLine("R0", result.R0),
    ...rateLine("Jacobian", result.jacobian),
    "",
    verdict,
  ].join("\n");
}
