import { byStates, type Gradient } from "../symbolic/derivative.js";
import { evaluating } from "../symbolic/evaluate.js";
import { isFixed, type Node } from "../symbolic/node.js";
import { leavesOf } from "../symbolic/walk.js";
import { signedSum } from "./products.js";
import type { InfectedTerm, System } from "./system.js";
import { transitions } from "./terms.js";

/** Tells from the signs of derivatives, at a point where nothing happens to vanish, who moves where. */
export class Transmission {
  private readonly gradient: (node: Node) => Gradient;
  private readonly numberOf: (node: Node) => number;
  private readonly termsOf: Map<number, readonly InfectedTerm[]>;
  private readonly movements = new Map<number, { rate: Node; parameters: Set<number> }>();

  constructor(private readonly system: System) {
    const { graph, scope, rates, infected, infectedTerms } = system;
    this.termsOf = new Map(infected.map((compartment, k) => [compartment, infectedTerms[k]]));
    this.gradient = byStates(graph, [...rates.keys()]);
    const atFile = evaluating(graph, { inputs: scope.inputs });
    const population = system.initial.reduce((most, node) => Math.max(most, Math.abs(atFile(node))), 0) || 1;
    const state = rates.map((_, k) => (population / rates.length) * (this.termsOf.has(k) ? 0.013 : 0.37));
    this.numberOf = evaluating(graph, { inputs: scope.inputs.map((value) => (value === 0 ? 0.031 : value)), state });
  }

  private slope(node: Node, compartment: number): number {
    const slope = this.gradient(node).get(compartment);
    return slope ? this.numberOf(slope) : 0;
  }

  /** The infected or the uninfected compartments that raise a term. */
  private raisers(node: Node, areInfected: boolean): number[] {
    return [...this.gradient(node).keys()].filter(
      (k) => this.termsOf.has(k) === areInfected && this.slope(node, k) > 0,
    );
  }

  private loses(compartment: number, amount: Node): boolean {
    const terms = this.termsOf.get(compartment) as InfectedTerm[];
    return terms.some(({ sign, node }) => sign < 0 && node === amount);
  }

  /** An infected compartment's rate without new infections. It is kept, since every neighbour asks for it. */
  private movementOf(compartment: number): { rate: Node; parameters: Set<number> } {
    const known = this.movements.get(compartment);
    if (known) return known;
    const rate = transitions(this.system.graph, this.termsOf.get(compartment) as InfectedTerm[]);
    const movement = { rate, parameters: new Set(leavesOf([rate], "parameter")) };
    this.movements.set(compartment, movement);
    return movement;
  }

  /** The infected compartments that lose what this transition gives to `receiver`. */
  donors({ node, flow }: InfectedTerm, receiver: number): number[] {
    if (flow) return flow.other !== undefined && this.termsOf.has(flow.other) ? [flow.other] : [];
    const parameters = leavesOf([node], "parameter");
    return this.raisers(node, true).filter((donor) => {
      if (donor === receiver) return false;
      if (this.loses(donor, node)) return true;
      const { rate: rest, parameters: shared } = this.movementOf(donor);
      const isRelated = parameters.length === 0 || parameters.some((parameter) => shared.has(parameter));
      return isRelated && this.slope(node, donor) <= -this.slope(rest, donor) * (1 + 1e-9);
    });
  }

  /** True for a gain that the infected cause but nobody loses, such as shed virus. */
  isUnmatched(term: InfectedTerm, receiver: number): boolean {
    if (term.sign < 0 || term.isNew || term.flow?.other !== undefined || isFixed(term.node)) return false;
    if (this.loses(receiver, term.node)) return false;
    return this.raisers(term.node, true).length > 0 && this.donors(term, receiver).length === 0;
  }

  /** The uninfected compartments that a new infection draws from. */
  private susceptibles({ node, flow }: InfectedTerm): number[] {
    if (flow) return flow.other === undefined || this.termsOf.has(flow.other) ? [] : [flow.other];
    const { graph, terms, rates } = this.system;
    const infected = [...this.gradient(node).keys()].filter((k) => this.termsOf.has(k));
    const meets = (k: number, own: Node): boolean =>
      this.gradient(own).has(k) && infected.some((j) => this.gradient(own).has(j));
    // (N - I)*I rises with a compartment N that counts everybody, but takes nobody out of it.
    const candidates = this.raisers(node, false).filter((k) => terms[k].some((term) => meets(k, term.node)));
    const drivers = this.raisers(node, true);
    if (candidates.length < 2 || drivers.length === 0) return candidates;
    // A rate such as Sh*Iv*Nv/Nh rises with the uninfected vectors too, but takes none of them.
    const driver = drivers.reduce((a, b) => (this.slope(node, b) > this.slope(node, a) ? b : a));
    const losing = candidates.filter((k) => {
      const losses = terms[k].filter(({ sign }) => sign < 0);
      return this.slope(signedSum(graph, losses), driver) < 0 || this.slope(rates[k], driver) < 0;
    });
    return losing.length > 0 ? losing : candidates;
  }

  /** For each infected compartment, the uninfected ones that its members came from, by the shortest way. */
  origins(): Map<number, number[]> {
    const links = new Map(
      [...this.termsOf].map(([compartment, terms]) => {
        const gains = terms.filter(({ sign }) => sign > 0);
        const direct = gains.flatMap((term) => (term.isNew ? this.susceptibles(term) : []));
        const upstream = gains.flatMap((term) => (term.isNew ? [] : this.donors(term, compartment)));
        return [compartment, { direct, upstream }];
      }),
    );
    const search = (start: number): number[] => {
      const seen = new Set([start]);
      for (let ring = [start]; ring.length > 0; ) {
        const found = ring.flatMap((compartment) => links.get(compartment)?.direct ?? []);
        if (found.length > 0) return [...new Set(found)];
        ring = ring
          .flatMap((compartment) => links.get(compartment)?.upstream ?? [])
          .filter((k) => !seen.has(k) && seen.add(k));
      }
      return [];
    };
    return new Map([...links.keys()].map((compartment) => [compartment, search(compartment)]));
  }
}
