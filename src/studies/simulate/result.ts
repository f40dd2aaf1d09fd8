import type { Design } from "../../design/design.js";
import type { Sampling } from "../../design/draws.js";
import type { Axis } from "../../design/grid.js";
import { designPoints } from "../../design/points.js";
import { isFailure, STATUS_ADVICE, STATUS_NAMES, type StatusName } from "../../kernel/status.js";
import { Bands } from "../../stats/bands.js";
import { type Table, tableOf } from "../../store/rows.js";
import type { PathBlock } from "./task.js";

/** One point of the grid, or the model's own point. */
export interface Scenario {
  parameters: Record<string, number>;
  /** Of its trajectory. In an ensemble: the first failure, else `negative`, else `ok`. */
  status: StatusName;
  /** Its trajectories that failed. Bands leave them out. */
  failed: number;
}

export interface Simulation {
  trajectories: number;
  failed: number;
  /** Trajectories by status, where that is not `ok`. */
  causes: Partial<Record<StatusName, number>>;
  compartments: readonly string[];
  times: number[];
  axes: Axis[];
  /** The design, `n` and the priors of an ensemble. */
  sampling?: Sampling;
  scenarios: Scenario[];
  /**
   * As in the CSV: the grid's parameters, `t`, then each compartment or its bands (`I.mean`, `I.q025`, …). The row of
   * a scenario and a time is `scenario * times.length + time`. NaN follows a failure.
   */
  columns: Record<string, Float64Array>;
  /** What failed, and why. */
  notes: string[];
  /** About the priors and the solver, from before the work began. */
  warnings: readonly string[];
}

const QUANTILES = { q025: 0.025, q25: 0.25, q50: 0.5, q75: 0.75, q975: 0.975 };
const PROBABILITIES = Object.values(QUANTILES);

/** The columns that follow `t`. */
export function valueNames(compartments: readonly string[], { sampling }: Design): readonly string[] {
  if (!sampling) return compartments;
  return compartments.flatMap((name) => ["mean", ...Object.keys(QUANTILES)].map((suffix) => `${name}.${suffix}`));
}

/** Builds a simulation from its blocks, which it is given in order. */
export class SimulationCollector {
  private readonly scenarios: Scenario[];
  private readonly values: Float64Array[];
  private readonly counts = STATUS_NAMES.map(() => 0);
  private bands: Bands | undefined;

  constructor(
    private readonly design: Design,
    private readonly compartments: readonly string[],
    private readonly times: number[],
  ) {
    const count = design.count / design.draws;
    const { axes } = design;
    const grid = designPoints({ count, axes, names: axes.map(({ name }) => name), draws: 1, warnings: [] }, 0, count);
    this.scenarios = Array.from({ length: count }, (_, row) => ({
      parameters: Object.fromEntries(axes.map(({ name }, at) => [name, grid.columns[at][row]])),
      status: "ok",
      failed: 0,
    }));
    this.values = valueNames(compartments, design).map(() => new Float64Array(count * times.length));
  }

  add(block: PathBlock): void {
    block.status.forEach((code, row) => {
      const scenario = this.scenarios[Math.floor((block.start + row) / this.design.draws)];
      this.counts[code]++;
      if (code !== 0 && scenario.failed === 0) scenario.status = STATUS_NAMES[code];
      if (isFailure(code)) scenario.failed++;
    });
    if (this.design.sampling) this.addDraws(block);
    else this.addPaths(block);
  }

  private addPaths({ start, paths }: PathBlock): void {
    for (let at = 0, row = start * this.times.length; at < paths.length; row++) {
      for (const column of this.values) column[row] = paths[at++];
    }
  }

  private addDraws({ start, status, paths }: PathBlock): void {
    const { draws } = this.design;
    const width = this.compartments.length;
    this.bands ??= new Bands(this.times.length * width, draws);
    this.bands.add(paths);
    if ((start + status.length) % draws !== 0) return;
    const firstRow = Math.floor(start / draws) * this.times.length;
    for (let series = 0; series < this.times.length * width; series++) {
      const statistics = this.bands.statistics(series, PROBABILITIES);
      for (const [at, value] of statistics.entries()) {
        this.values[(series % width) * statistics.length + at][firstRow + Math.floor(series / width)] = value;
      }
    }
    this.bands = undefined;
  }

  private note(cause: keyof typeof STATUS_ADVICE, count: number): string {
    const { count: all, sampling } = this.design;
    const first = Object.entries(this.scenarios.find(({ status }) => status === cause)?.parameters ?? {});
    const where = first.length > 0 ? `, such as at ${first.map(([name, value]) => `${name}=${value}`).join(" ")}` : "";
    const fate = cause === "negative" ? "went negative" : `failed as ${cause}`;
    const leftOut = sampling && cause !== "negative" ? " The bands leave them out." : "";
    return `${all === 1 ? "The trajectory" : `${count} of ${all} trajectories`} ${fate}${where}.${leftOut}\n  ${STATUS_ADVICE[cause]}`;
  }

  finish(warnings: readonly string[]): Simulation {
    const { design, compartments, times, scenarios } = this;
    const rows = new Float64Array(scenarios.length * times.length);
    const causes = STATUS_NAMES.flatMap((name, code) =>
      name !== "ok" && this.counts[code] > 0 ? [[name, this.counts[code]] as const] : [],
    );
    return {
      trajectories: design.count,
      failed: scenarios.reduce((sum, { failed }) => sum + failed, 0),
      causes: Object.fromEntries(causes),
      compartments,
      times,
      axes: design.axes,
      ...(design.sampling && { sampling: design.sampling }),
      scenarios,
      columns: Object.fromEntries([
        ...design.axes.map(({ name }) => [
          name,
          rows.map((_, row) => scenarios[Math.floor(row / times.length)].parameters[name]),
        ]),
        ["t", rows.map((_, row) => times[row % times.length])],
        ...valueNames(compartments, design).map((name, at) => [name, this.values[at]]),
      ]),
      notes: causes.map(([cause, count]) => this.note(cause, count)),
      warnings,
    };
  }
}

/** The columns, and after any failure a last one that tells it: `status`, or for bands the count `failed`. */
export function simulationTable({ columns, failed, scenarios, times, sampling }: Simulation): Table {
  const named = Object.entries(columns);
  if (failed === 0) return tableOf(named);
  const byRow = <Cell>(cell: (scenario: Scenario) => Cell) =>
    scenarios.flatMap((scenario) => times.map(() => cell(scenario)));
  return tableOf([
    ...named,
    sampling ? ["failed", byRow(({ failed }) => failed)] : ["status", byRow(({ status }) => status)],
  ]);
}
