import { nextGenerationOf } from "../model/next-generation.js";
import { lastsWithoutHosts, rolesOf } from "../model/roles.js";
import type { SparseRows, SteadySystem } from "../model/steady.js";
import type { System } from "../model/system.js";
import { byStates } from "../symbolic/derivative.js";
import { grossOf } from "../symbolic/gross.js";
import type { Node } from "../symbolic/node.js";
import { leavesOf } from "../symbolic/walk.js";
import {
  areConnected,
  encodePattern,
  entryCount,
  factorPatternOf,
  type Pattern,
  packed,
  patternOf,
} from "./pattern.js";
import { smallGenerations } from "./small-generations.js";
import { inOrder, type KernelSource, ModuleWriter } from "./writer.js";

export interface SteadySource extends KernelSource {
  /** The parameters on which the disease-free state depends. */
  demographyInputs: number[];
  isAffine: boolean;
  /** The arithmetic of R0, and of the rates with their Jacobian, in additions. */
  work: { R0: number; linearise: number };
  /** The rows of F that are not zero. */
  rank: number;
}

export function steadySource(system: System, steady: SteadySystem, withEquilibria: boolean): SteadySource {
  const { graph } = system;
  const { zero } = graph;
  const next = nextGenerationOf(system, steady);
  const gross = grossOf(graph);
  const grossDiagonal = (rows: SparseRows): Node[] => rows.map((row, i) => gross(row.get(i) ?? zero));
  /** In the order of assembly/steady/field.ts. */
  const field = (rates: readonly Node[], jacobian: SparseRows, pattern: Pattern): Node[] =>
    rates.concat(rates.map(gross), grossDiagonal(jacobian), packed(jacobian, pattern, zero));

  // The kernel numbers the demography's rows and columns as it does all variables.
  const ofFree = <T>(values: readonly T[], other: T): T[] =>
    steady.variables.map((_, k) => values[k - steady.infectedCount] ?? other);
  const demographyJacobian = ofFree(
    next.demographyJacobian.map((row) => new Map([...row].map(([k, slope]) => [steady.infectedCount + k, slope]))),
    new Map(),
  );
  const rates = withEquilibria ? steady.rates : [];
  const jacobian = rates.map(byStates(graph, [...rates.keys()]));
  const patterns = {
    demography: (next.supply ? factorPatternOf : patternOf)(demographyJacobian),
    F: patternOf(next.F),
    V: factorPatternOf(next.V),
    jacobian: patternOf(jacobian),
    origins: rates.map((_, k) => steady.origins[k] ?? []),
  };
  const receivers = [...next.F.keys()].filter((row) => next.F[row].size > 0);
  const programs = {
    diseaseFreeStart: inOrder(steady.diseaseFreeStart),
    demography: inOrder(field(ofFree(next.demography, zero), demographyJacobian, patterns.demography)),
    supply: inOrder(next.supply ?? [], steady.infectedCount),
    nextGeneration: inOrder(
      [next.relapse, next.imported].concat(
        grossDiagonal(next.V),
        packed(next.V, patterns.V, zero),
        packed(next.F, patterns.F, zero),
      ),
    ),
    smallGenerations: inOrder(smallGenerations(graph, patterns, receivers)),
    initial: inOrder(withEquilibria ? steady.initial : []),
    rates: inOrder(rates),
    linearise: inOrder(field(rates, jacobian, patterns.jacobian)),
  };
  const writer = new ModuleWriter(graph, false, steady.variables.length, programs);
  const { layout } = writer;
  const roles = withEquilibria ? rolesOf(graph, steady) : [];
  writer.constants({
    VARIABLES: steady.variables.length,
    INFECTED: steady.infectedCount,
    FREE: steady.freeCount,
    RANK: receivers.length,
    IS_SMALL: programs.smallGenerations.length > 0,
    IS_AFFINE: next.supply !== undefined,
    IS_IRREDUCIBLE: areConnected(receivers, patterns.F, patterns.V),
    NEEDS_HOSTS: next.needsHosts,
    LASTS_WITHOUT_HOSTS: withEquilibria && lastsWithoutHosts(graph, steady),
    MAY_LEAK: next.imported !== zero,
    HAS_EQUILIBRIA: withEquilibria,
    RECEIVERS: layout.place(Int32Array.from(receivers)),
    MAY_INVADE: layout.place(Int32Array.from(roles, ({ mayInvade }) => Number(mayInvade))),
    IS_SPECIES: layout.place(Int32Array.from(roles, ({ isSpecies }) => Number(isSpecies))),
  });
  for (const [name, pattern] of Object.entries(patterns)) {
    writer.constants({
      [`${name.toUpperCase()}_PATTERN`]: layout.place(encodePattern(pattern)),
      [`${name.toUpperCase()}_ENTRIES`]: entryCount(pattern),
    });
  }
  writer.stage("prepare", "row");
  for (const name of Object.keys(programs) as (keyof typeof programs)[]) writer.program(name);
  return {
    ...writer.finish(withEquilibria ? "steady/with-equilibria.ts" : "steady/with-r0.ts"),
    demographyInputs: leavesOf([...steady.diseaseFreeStart, ...next.demography], "parameter"),
    isAffine: next.supply !== undefined,
    work: { R0: writer.workOf("nextGeneration"), linearise: writer.workOf("linearise") },
    rank: receivers.length,
  };
}
