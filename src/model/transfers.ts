import type { Graph } from "../symbolic/graph.js";
import { dependsOnState, type Node } from "../symbolic/node.js";
import { leavesOf } from "../symbolic/walk.js";
import { bracketTerms, factorSlots, factorsOf, isSum } from "./products.js";
import type { Term } from "./system.js";

/** For one term: room for a sum over all strata, but not for brackets that double at each level. */
const MOST_PRODUCTS = 10_000;

/** Stands for the coefficient of a loss that has no parameter. */
const ANY = -1;

/** Equal for products that differ in their coefficients alone. */
function shapeOf(product: Node): string {
  const { above, below } = factorsOf(product);
  return [above, below].map((factors) => factors.map(({ id }) => id).sort()).join("/");
}

function coefficientsOf(product: Node): number[] {
  return leavesOf(factorsOf(product).coefficients, "parameter");
}

/** Finds the gains in equations that the infected lose elsewhere, however the brackets are set on either side. */
export class Transfers {
  private readonly lost = new Map<number, Map<string, Set<number>>>();

  /** `terms` holds those of every compartment. */
  constructor(
    private readonly graph: Graph,
    private readonly infected: ReadonlySet<number>,
    private readonly terms: readonly (readonly Term[])[],
  ) {}

  /** A term multiplied out. A total such as N stays one factor. */
  private *products(term: Term, budget = { left: MOST_PRODUCTS }): Generator<Term> {
    for (const { factor, fill } of factorSlots(this.graph, term.node)) {
      if (!isSum(factor) || !dependsOnState(factor) || budget.left < 0) continue;
      const parts = bracketTerms(this.graph, factor);
      budget.left -= parts.length;
      const isTotal = parts.every(({ node }) => node.op === "state");
      if (parts[0].node === factor || (isTotal && parts.some(({ node }) => !this.infected.has(node.value)))) continue;
      for (const { sign, node } of parts)
        yield* this.products({ sign: sign === term.sign ? 1 : -1, node: fill(node) }, budget);
      return;
    }
    yield term;
  }

  /** The shapes of a compartment's losses, each with the parameters of its coefficients. */
  private lossesOf(compartment: number): Map<string, Set<number>> {
    const known = this.lost.get(compartment);
    if (known) return known;
    const losses = new Map<string, Set<number>>();
    for (const term of this.terms[compartment].filter(({ sign }) => sign < 0)) {
      for (const { sign, node } of this.products(term)) {
        if (sign > 0) continue;
        const [shape, own] = [shapeOf(node), coefficientsOf(node)];
        const parameters = losses.get(shape) ?? new Set();
        for (const parameter of own.length > 0 ? own : [ANY]) parameters.add(parameter);
        losses.set(shape, parameters);
      }
    }
    this.lost.set(compartment, losses);
    return losses;
  }

  /** False also for `k*V*T` where T is uninfected and loses it, though the virus that enters a cell is lost too. */
  isTransfer(gain: Term): boolean {
    for (const { node } of this.products(gain)) {
      const [shape, own] = [shapeOf(node), [ANY, ...coefficientsOf(node)]];
      const members = leavesOf(factorsOf(node).above, "state");
      const isDonor = (k: number): boolean =>
        this.infected.has(k) && own.some((parameter) => this.lossesOf(k).get(shape)?.has(parameter));
      if (!members.some(isDonor)) return false;
      if (members.some((k) => !this.infected.has(k) && this.lossesOf(k).has(shape))) return false;
    }
    return true;
  }
}
