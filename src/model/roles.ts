import type { Graph } from "../symbolic/graph.js";
import type { Node } from "../symbolic/node.js";
import { leavesOf, zeroing } from "../symbolic/walk.js";
import type { SteadySystem } from "./steady.js";

/** What the search for equilibria may try with a variable. */
export interface Role {
  /** Where it is absent, a little of it might grow. */
  mayInvade: boolean;
  /** It is uninfected and has a life of its own, but stays away once gone, as a predator does. */
  isSpecies: boolean;
}

export function rolesOf(graph: Graph, { rates, newInfections, infectedCount }: SteadySystem): Role[] {
  const { zero } = graph;
  const reads = rates.map((rate) => leavesOf([rate], "state").filter((k) => k >= infectedCount));
  const vanishes = (rate: Node, ...absent: number[]): boolean =>
    zeroing(graph, (k) => absent.includes(k))(rate) === zero;
  const withoutDisease = zeroing(graph, (k) => k < infectedCount);
  // Where no new infections are known, any infected compartment may be the one that keeps the disease going.
  const isMarked = newInfections.some((node) => node !== zero);
  return rates.map((rate, i) => {
    if (i < infectedCount) return { mayInvade: newInfections[i] !== zero || !isMarked, isSpecies: false };
    const breedsAlone = vanishes(rate, i);
    const partners = reads[i].filter((k) => k > i && reads[k].includes(i));
    const breedsInStages =
      partners.length <= 8 && partners.some((k) => vanishes(rate, i, k) && vanishes(rates[k], i, k));
    return { mayInvade: breedsAlone || breedsInStages, isSpecies: breedsAlone && withoutDisease(rate) !== zero };
  });
}

/** True where new infections go on with nobody uninfected, as infected births do. */
export function lastsWithoutHosts(graph: Graph, { newInfections, infectedCount }: SteadySystem): boolean {
  const withoutHosts = zeroing(graph, (k) => k >= infectedCount);
  return newInfections.some((rate) => withoutHosts(rate) !== graph.zero);
}
