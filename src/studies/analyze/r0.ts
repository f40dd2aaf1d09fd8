import { listNames } from "../../common/suggest.js";
import type { SteadyPoint } from "../../engine/steady-types.js";
import { openAlgebra } from "../../kernel/algebra.js";
import { STATUS } from "../../kernel/status.js";
import { gainsWithoutDisease } from "../../model/doubts.js";
import { deriveFormulas } from "../../model/formula/derive.js";
import type { Model } from "../../model/model.js";
import { type System, systemOf } from "../../model/system.js";
import { type Threshold, thresholdOf } from "../../model/threshold.js";
import { type Elasticities, elasticitiesOf } from "./elasticities.js";
import { obstacleToR0 } from "./obstacle.js";
import { perronPairs } from "./perron.js";
import type { AnalyzeResult } from "./types.js";

type Keys = "R0" | "whyNoR0" | "formula" | "elasticities" | "arrayElasticities" | "nextGeneration" | "diseaseFree";

/** `parameters` holds the names in the formulas alone. */
export type R0Analysis = Pick<AnalyzeResult, Keys | "parameters" | "notes">;

/** By compartment; null for a counter. */
export function namedState({ compartments }: Model, state: Float64Array): Record<string, number | null> {
  return Object.fromEntries(compartments.map((name, k) => [name, Number.isNaN(state[k]) ? null : state[k] + 0]));
}

function obstacleTo(system: System, inputs: Float64Array, { R0Status }: SteadyPoint): string | null {
  const obstacle = obstacleToR0(system, R0Status);
  const gains = R0Status === STATUS.imported || R0Status === STATUS.relapse ? gainsWithoutDisease(system, inputs) : [];
  return gains.length > 0 ? `With nobody infected, ${listNames(gains, 3)}. ${obstacle}` : obstacle;
}

/** An R0 of 0 often comes from an initial value that was left out. */
function zeroNote({ compartments }: Model, { steady, point }: Threshold): string {
  const empty = [...new Set(steady.origins.flat())].filter((position) => point.state[position] === 0);
  const names = listNames(empty.map((position) => compartments[steady.variables[position]]));
  const cause =
    empty.length > 0 ? ` Without disease, nobody is in ${names}: check the initial values and inflows.` : "";
  return `R0 is 0 here, so it has no elasticities.${cause}`;
}

async function elasticitiesAt(model: Model, threshold: Threshold, { F, V, R0 }: SteadyPoint): Promise<Elasticities> {
  const none = (note: string): Elasticities => ({ elasticities: {}, arrayElasticities: {}, notes: [note] });
  if (R0 === 0) return none(zeroNote(model, threshold));
  const algebra = await openAlgebra();
  const pairs = perronPairs(F, V, R0, (rows, b) => algebra.solve(rows, b));
  if (!pairs) return none("The eigenvectors of R0 were not found, so there are no elasticities.");
  return elasticitiesOf(threshold, model.parameters, R0, pairs);
}

/** R0 with its matrices, formula and elasticities, or the reason why there is none. */
export async function analyzeR0(model: Model, inputs: Float64Array, point: SteadyPoint): Promise<R0Analysis> {
  const system = systemOf(model);
  const whyNoR0 = obstacleTo(system, inputs, point);
  const none: R0Analysis = {
    R0: null,
    whyNoR0,
    formula: null,
    elasticities: {},
    arrayElasticities: {},
    parameters: {},
    nextGeneration: null,
    diseaseFree: null,
    notes: [],
  };
  if (whyNoR0 !== null || !point.diseaseFree) return none;
  const { R0, F, V } = point;
  const threshold = thresholdOf(system, inputs, point.diseaseFree);
  const formulas = deriveFormulas(threshold, point);
  const { notes, ...elasticities } = await elasticitiesAt(model, threshold, point);
  if (formulas.isOneBranch)
    notes.push("The formula of R0 holds while the model's conditions come out as they do here.");
  return {
    ...none,
    ...elasticities,
    R0,
    formula: formulas.R0 ? { ...formulas.R0, symbols: formulas.symbols } : null,
    parameters: formulas.values,
    nextGeneration: { F, V, formulas: formulas.matrices ?? null },
    diseaseFree: {
      state: namedState(model, point.diseaseFree),
      formulas: formulas.diseaseFree,
      symbols: formulas.symbols,
    },
    notes,
  };
}
