import { countText } from "../../../common/count-text.js";
import type { Model } from "../../../model/model.js";
import type { Simulation } from "../../../studies/simulate/result.js";
import { counted, shortNumber } from "../../text/terminal.js";
import { section, table } from "../blocks.js";
import type { Page } from "../page.js";
import { priorSection } from "../priors.js";
import { bandFigure, compartmentFigure, overviewFigure, strataFigure } from "./courses.js";
import { portraitFigure } from "./portrait.js";
import { familiesOf } from "./series.js";

export function simulatePage(simulation: Simulation, model: Model): Page {
  const { scenarios, sampling, times, failed, notes, axes } = simulation;
  const families = familiesOf(simulation.compartments, model.infected);
  const each = sampling ? counted(sampling.n, "draw") : "one trajectory";
  const what = scenarios.length > 1 ? `${counted(scenarios.length, "scenario")}, each with ${each}` : each;
  const failures = (axes.length > 0 ? scenarios : [])
    .filter((scenario) => scenario.failed > 0)
    .map(({ parameters, status, failed }) => [
      status,
      ...Object.values(parameters).map((value) => shortNumber(value)),
      failed,
    ]);
  return {
    title: `Simulation of ${model.name}`,
    lead: `From t = 0 to ${shortNumber(times.at(-1))}: ${what}; ${failed > 0 ? countText(failed) : "none"} failed.`,
    notes: [...notes, ...simulation.warnings],
    blocks: [
      ...section("Failed scenarios", table(["status", ...axes.map(({ name }) => name), "trajectories"], failures)),
      ...section(
        "Figures",
        sampling && bandFigure(simulation, families),
        overviewFigure(simulation, families),
        !sampling && (families.length > 1 || scenarios.length > 1) && compartmentFigure(simulation, families),
        portraitFigure(simulation, families),
        strataFigure(simulation, families),
      ),
      ...priorSection(sampling),
    ],
  };
}
