import { append } from "../../common/append.js";
import { listNames } from "../../common/suggest.js";
import type { Parameter } from "../../model/model.js";
import { DiseaseFreeShift } from "../../model/shift.js";
import type { SparseRows } from "../../model/steady.js";
import type { Threshold } from "../../model/threshold.js";
import { Adjoint, type Weighted } from "../../symbolic/adjoint.js";
import { evaluating } from "../../symbolic/evaluate.js";
import type { Node } from "../../symbolic/node.js";
import { ordered } from "../../symbolic/walk.js";
import type { PerronPair } from "./perron.js";

export interface Elasticities {
  elasticities: Record<string, number | null>;
  arrayElasticities: Record<string, number | null>;
  notes: string[];
}

const REASONS = {
  tie: "several groups or strains reach R0 on their own, and a change favours one of them",
  kink: "a min, max, abs or condition is exactly at its switch, or a slope is infinite",
  balance: "a change upsets the balance that keeps the population steady",
  path: "the disease-free point depends on the way there. A dfe line would fix it",
};

/** An elasticity, or why there is none. */
type Outcome = number | keyof typeof REASONS;

/** Enough digits for any use, and few enough that an elasticity of 1 reads as 1. */
const rounded = (value: number): number => Number(value.toPrecision(13)) + 0;

/** d ln R0 = w (dF/R0 - dV) x, with F and V moved by the parameters and by the disease-free point. */
function outcomesFor(threshold: Threshold, R0: number, nodes: readonly Node[]): (pair: PerronPair) => Outcome[] {
  const { system, steady, point, demography } = threshold;
  const { infectedCount, freeCount, variables, diseaseFreeStart } = steady;
  const adjoint = new Adjoint(system.graph, point);
  const shift = new DiseaseFreeShift(threshold);
  const values = nodes.map(evaluating(system.graph, point));
  const states = variables.map((_, position) => system.graph.leaf("state", position));
  const movers = (sum: Weighted): Node[] => {
    const slopes = adjoint.slopes(sum);
    return nodes.filter((node) => slopes.of(node) !== 0);
  };
  return ({ left, right }) => {
    const weigh = (rows: SparseRows, factor: number): Weighted =>
      rows.flatMap((row, i) => [...row].map(([j, entry]) => [entry, factor * left[i] * right[j]] as const));
    const direct = [...weigh(threshold.F, 1 / R0), ...weigh(threshold.V, -1)];
    const free = states.slice(infectedCount, infectedCount + freeCount);
    const { effect, drift, isExact } = shift.through(free.map(adjoint.slopes(direct).of));
    const pins = [...states.keys()].slice(infectedCount + freeCount);
    const unpinned = pins.length > 0 ? adjoint.slopes([...direct, ...effect]) : undefined;
    const throughPins = pins.map((k) => [diseaseFreeStart[k], unpinned?.of(states[k]) ?? 0] as const);
    const slopes = adjoint.slopes([...direct, ...effect, ...throughPins]);
    const kinked = new Set(slopes.kinks.flatMap((kink) => movers([[kink, 1]])));
    const upsetting = new Set(movers(drift));
    const steering = new Set(isExact ? [] : ordered([...demography, ...diseaseFreeStart]));
    return nodes.map((node, k) => {
      // A change by a share of 0 is none.
      if (values[k] === 0) return 0;
      if (steering.has(node)) return "path";
      if (upsetting.has(node)) return "balance";
      const elasticity = values[k] * slopes.of(node);
      return kinked.has(node) || !Number.isFinite(elasticity) ? "kink" : elasticity;
    });
  };
}

/** The outcome on which all leading groups agree. */
function agreed([first, ...others]: Outcome[]): Outcome {
  if (typeof first !== "number") return first;
  const differs = (other: Outcome): boolean => !(Math.abs(Number(other) - first) <= 1e-8 * (1 + Math.abs(first)));
  return others.some(differs) ? "tie" : rounded(first);
}

const added = (outcomes: Outcome[]): Outcome =>
  outcomes.find((outcome) => typeof outcome !== "number") ?? (outcomes as number[]).reduce((a, b) => a + b, 0);

/** The exact elasticity of R0 to every parameter. */
export function elasticitiesOf(
  threshold: Threshold,
  parameters: readonly Parameter[],
  R0: number,
  pairs: readonly PerronPair[],
): Elasticities {
  const nodes = parameters.map(({ name }) => threshold.system.scope.nodes.get(name) as Node);
  const byGroup = pairs.map(outcomesFor(threshold, R0, nodes));
  const arrays = new Map<string, number[]>();
  parameters.forEach(({ array, kind }, k) => {
    if (array === undefined || kind === "initial") return;
    append(arrays, array, k);
  });
  const single = parameters
    .map(({ name }, k) => [name, agreed(byGroup.map((outcomes) => outcomes[k]))] as const)
    .filter(([, outcome], k) => parameters[k].kind !== "initial" || outcome !== 0);
  const whole = [...arrays].map(
    ([name, entries]) => [name, agreed(byGroup.map((outcomes) => added(entries.map((k) => outcomes[k]))))] as const,
  );
  const record = (outcomes: typeof single): Record<string, number | null> =>
    Object.fromEntries(outcomes.map(([name, outcome]) => [name, typeof outcome === "number" ? outcome : null]));
  const notes = Object.entries(REASONS).flatMap(([reason, words]) => {
    const names = single.filter(([, outcome]) => outcome === reason).map(([name]) => name);
    return names.length > 0 ? [`R0 has no elasticity to ${listNames(names, 8)} here: ${words}.`] : [];
  });
  return { elasticities: record(single), arrayElasticities: record(whole), notes };
}
