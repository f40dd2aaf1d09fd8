import type { Graph } from "../symbolic/graph.js";
import { type Node, VARIES, variesWith } from "../symbolic/node.js";
import { leavesOf } from "../symbolic/walk.js";
import { bracketTerms, factorSlots, factorsOf, isSum, MOST_TERMS } from "./products.js";
import type { Term } from "./system.js";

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
  private readonly lost = new Map<number, Map<string, Node[]>>();
  private budget = 10 * MOST_TERMS;

  /** `terms` holds those of every compartment. */
  constructor(
    private readonly graph: Graph,
    private readonly infected: ReadonlySet<number>,
    private readonly terms: readonly (readonly Term[])[],
  ) {}

  /** A term multiplied out. A total such as N stays one factor. */
  private *products(term: Term): Generator<Term> {
    for (const { factor, fill } of factorSlots(this.graph, term.node)) {
      if (!isSum(factor) || !variesWith(factor, VARIES.state) || this.budget < 0) continue;
      const parts = bracketTerms(this.graph, factor);
      this.budget -= parts.length;
      const isTotal = parts.every(({ node }) => node.op === "state");
      if (parts[0].node === factor || (isTotal && parts.some(({ node }) => !this.infected.has(node.value)))) continue;
      for (const { sign, node } of parts) yield* this.products({ sign: sign === term.sign ? 1 : -1, node: fill(node) });
      return;
    }
    yield term;
  }

  /** What a compartment loses, by shape. */
  private lossesOf(compartment: number): Map<string, Node[]> {
    const known = this.lost.get(compartment);
    if (known) return known;
    const losses = new Map<string, Node[]>();
    for (const term of this.terms[compartment].filter(({ sign }) => sign < 0)) {
      for (const { sign, node } of this.products(term)) {
        if (sign < 0) losses.set(shapeOf(node), [...(losses.get(shapeOf(node)) ?? []), node]);
      }
    }
    this.lost.set(compartment, losses);
    return losses;
  }

  private isLostBy(compartment: number, gain: Node): boolean {
    const own = coefficientsOf(gain);
    return (this.lossesOf(compartment).get(shapeOf(gain)) ?? []).some((loss) => {
      const others = coefficientsOf(loss);
      return others.length === 0 || others.some((parameter) => own.includes(parameter));
    });
  }

  /** False also for `k*V*T` where T is uninfected and loses it, though the virus that enters a cell is lost too. */
  isTransfer(gain: Term): boolean {
    for (const { node } of this.products(gain)) {
      const members = leavesOf(factorsOf(node).above, "state");
      if (!members.some((k) => this.infected.has(k) && this.isLostBy(k, node))) return false;
      if (members.some((k) => !this.infected.has(k) && this.lossesOf(k).has(shapeOf(node)))) return false;
    }
    return true;
  }
}
