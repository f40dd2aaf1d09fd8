import type { Graph } from "../symbolic/graph.js";
import { dotPairs, isConstant, isFixed, type Node, VARIES, variesWith } from "../symbolic/node.js";
import { containing, leavesOf } from "../symbolic/walk.js";
import type { InfectedTerm, Term } from "./system.js";

type Sign = Term["sign"];

/** Distributing nested brackets can double the terms at each level. */
const MOST_TERMS = 100_000;

function isSum({ op }: Node): boolean {
  return op === "add" || op === "sub" || op === "dot";
}

export function signedSum(graph: Graph, terms: readonly Term[]): Node {
  return graph.sum(terms.map(({ sign, node }) => (sign > 0 ? node : graph.neg(node))));
}

/** The added and subtracted parts of an expression, in the order written. */
export function addedTerms(graph: Graph, root: Node): Term[] {
  const terms: Term[] = [];
  const pending: Term[] = [{ sign: 1, node: root }];
  for (let term = pending.pop(); term; term = pending.pop()) {
    const { sign, node } = term;
    const opposite = -sign as Sign;
    if (terms.length + pending.length > MOST_TERMS) return [{ sign: 1, node: root }];
    if (node.op === "add" || node.op === "sub") {
      pending.push({ sign: node.op === "add" ? sign : opposite, node: node.args[1] }, { sign, node: node.args[0] });
    } else if (node.op === "neg") pending.push({ sign: opposite, node: node.args[0] });
    else if (isConstant(node) && node.value < 0) terms.push({ sign: opposite, node: graph.neg(node) });
    else if (node !== graph.zero) terms.push(term);
  }
  return terms;
}

/** A factor of a product, and the product with something else in its place. */
interface Slot {
  factor: Node;
  fill(other: Node): Node;
}

function* factorSlots(graph: Graph, node: Node, fill: Slot["fill"] = (other) => other): Generator<Slot> {
  if ((node.op !== "mul" && node.op !== "div") || isFixed(node)) {
    yield { factor: node, fill };
    return;
  }
  const [a, b] = node.args;
  yield* factorSlots(graph, a, (other) => fill(graph.rebuild(node, [other, b])));
  if (node.op === "mul") yield* factorSlots(graph, b, (other) => fill(graph.mul(a, other)));
}

/** Decides which terms of the infected compartments are new infections. docs/language.md states the rules. */
export class InfectionReader {
  private readonly hasMark = containing((node) => node.op === "mark");
  private readonly hasUninfected: (node: Node) => boolean;
  private readonly usesMarks: boolean;
  private splits = 0;

  constructor(
    private readonly graph: Graph,
    private readonly infected: ReadonlySet<number>,
    private readonly rates: readonly Node[],
  ) {
    this.hasUninfected = containing((node) => node.op === "state" && !infected.has(node.value));
    this.usesMarks = rates.some(this.hasMark);
  }

  private bracketTerms(bracket: Node): Term[] {
    if (bracket.op !== "dot") return addedTerms(this.graph, bracket);
    const [weights, values] = dotPairs(bracket);
    return weights.flatMap((weight, k) => addedTerms(this.graph, this.graph.mul(weight, values[k])));
  }

  /** True where a bracket holds new infections beside something that is none, as in `(beta*S - gamma)*I`. */
  private isMixed(parts: readonly Term[], sign: Sign, rest: Node): boolean {
    if (this.usesMarks) return parts.some(({ node }) => this.hasMark(node));
    if (!parts.some((part) => part.sign === sign && this.hasUninfected(part.node))) return false;
    const others = parts.filter(({ node }) => !this.hasUninfected(node));
    // Under a mere coefficient, the bracket's parts are whole terms.
    if (!variesWith(rest, VARIES.state)) return others.length > 0;
    return others.some(({ sign: own, node }) => own !== sign && node.op !== "state" && (sign > 0 || !isConstant(node)));
  }

  private split(term: Term): Term[] {
    const { graph } = this;
    for (const { factor, fill } of factorSlots(graph, term.node)) {
      if (isConstant(factor) && factor.value < 0) {
        return this.split({ ...term, sign: -term.sign as Sign, node: fill(graph.neg(factor)) });
      }
      const isRelevant = this.usesMarks ? this.hasMark(factor) : this.hasUninfected(factor);
      if (!isSum(factor) || !isRelevant || this.splits > MOST_TERMS) continue;
      const parts = this.bracketTerms(factor).flatMap((part) => this.split(part));
      if (parts.length < 2 || !this.isMixed(parts, term.sign, fill(graph.one))) continue;
      this.splits += parts.length;
      return parts.flatMap(({ sign, node }) =>
        this.split({ ...term, sign: (sign * term.sign) as Sign, node: fill(node) }),
      );
    }
    return [term];
  }

  /** `terms` holds those of each infected compartment. */
  read(terms: readonly (readonly Term[])[]): InfectedTerm[][] {
    const parts = terms.map((own) => own.flatMap((term) => (term.flow && !this.usesMarks ? [term] : this.split(term))));
    const losses = new Set(parts.flat().flatMap(({ sign, node }) => (sign < 0 ? [node] : [])));
    const isNew = ({ sign, node, flow }: Term): boolean => {
      if (sign < 0) return false;
      if (this.usesMarks) return this.hasMark(node);
      if (flow) return flow.other !== undefined && !this.infected.has(flow.other);
      // What another infected compartment loses is a transfer, whatever its rate depends on.
      return this.hasUninfected(node) && (!losses.has(node) || this.takesSusceptibles(node));
    };
    // With no other candidate, such a term must be the infection itself.
    if (!parts.flat().some(isNew)) losses.clear();
    return parts.map((own) => own.map((term) => ({ ...term, isNew: isNew(term) })));
  }

  /** True for `k*V*T` where T is uninfected and reacts to V, though the virus that enters a cell is lost too. */
  private takesSusceptibles(term: Node): boolean {
    const drivers = leavesOf([term], "state").filter((k) => this.infected.has(k));
    return [...factorSlots(this.graph, term)].some(({ factor }) => {
      if (factor.op !== "state" || this.infected.has(factor.value)) return false;
      return leavesOf([this.rates[factor.value]], "state").some((k) => drivers.includes(k));
    });
  }
}

/** The rate of new infections into a compartment. */
export function newInfections(graph: Graph, terms: readonly InfectedTerm[]): Node {
  return signedSum(
    graph,
    terms.filter(({ isNew }) => isNew),
  );
}

/** The rest of its rate. */
export function transitions(graph: Graph, terms: readonly InfectedTerm[]): Node {
  return signedSum(
    graph,
    terms.filter(({ isNew }) => !isNew),
  );
}
