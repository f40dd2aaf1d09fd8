import type { Graph } from "../symbolic/graph.js";
import { dependsOnState, isConstant, isFixed, type Node } from "../symbolic/node.js";
import { containing, leavesOf } from "../symbolic/walk.js";
import { bracketTerms, factorSlots, factorsOf, isSum, MOST_TERMS, signedSum } from "./products.js";
import type { InfectedTerm, Term } from "./system.js";
import { Transfers } from "./transfers.js";

type Sign = Term["sign"];

/** Decides which terms of the infected compartments are new infections. docs/language.md states the rules. */
export class InfectionReader {
  private readonly hasMark = containing((node) => node.op === "mark");
  private readonly hasUninfected: (node: Node) => boolean;
  private readonly usesMarks: boolean;
  private splits = 0;

  constructor(
    private readonly graph: Graph,
    private readonly infected: ReadonlySet<number>,
    rates: readonly Node[],
  ) {
    this.hasUninfected = containing((node) => node.op === "state" && !infected.has(node.value));
    this.usesMarks = rates.some(this.hasMark);
  }

  /** True for `a*P` beside `beta*S`: each has a coefficient, and they have no factor in common but the infected. */
  private isRateOfItsOwn(loss: Term, gains: readonly Term[]): boolean {
    const [own, ...others] = [loss, ...gains].map(({ node }) => factorsOf(node));
    const factors = new Set([...own.coefficients, ...own.above.filter(this.hasUninfected)]);
    return (
      [own, ...others].every(({ coefficients }) => coefficients.length > 0) &&
      !others.some(({ coefficients, above }) => [...coefficients, ...above].some((factor) => factors.has(factor)))
    );
  }

  /** True where a bracket holds new infections beside something that is none, as in `(beta*S - gamma)*I`. */
  private isMixed(parts: readonly Term[], sign: Sign, rest: Node, owner: number): boolean {
    if (this.usesMarks) return parts.some(({ node }) => this.hasMark(node));
    const gains = parts.filter((part) => part.sign === sign && this.hasUninfected(part.node));
    if (gains.length === 0) return false;
    const others = parts.filter(({ node }) => !this.hasUninfected(node));
    const isCoefficient = !dependsOnState(rest);
    // A way out of a compartment depends on it. In the equation of E, `beta*(S - P)*I` has none.
    const losses = parts.flatMap((part) => (part.sign === sign ? [] : part.node));
    if (!isCoefficient && !leavesOf([...factorsOf(rest).above, ...losses], "state").includes(owner)) return false;
    const isPerInfected = !factorsOf(rest).above.some(this.hasUninfected);
    if (isPerInfected && parts.some((part) => part.sign !== sign && this.isRateOfItsOwn(part, gains))) return true;
    // Under a mere coefficient, the bracket's parts are whole terms.
    if (isCoefficient) return others.length > 0;
    return others.some(({ sign: own, node }) => own !== sign && node.op !== "state" && (sign > 0 || !isConstant(node)));
  }

  /** The terms of both branches of an `if`, each under its condition; nothing where neither branch has several. */
  private splitChoice(term: Term, { args }: Node, fill: (other: Node) => Node, owner: number): Term[] | undefined {
    const { graph } = this;
    this.splits += 2;
    const [yes, no] = args.slice(1).map((branch) => this.split({ ...term, node: fill(branch) }, owner));
    if (yes.length < 2 && no.length < 2) return undefined;
    this.splits += yes.length + no.length;
    return [
      ...yes.map((part) => ({ ...part, node: graph.select(args[0], part.node, graph.zero) })),
      ...no.map((part) => ({ ...part, node: graph.select(args[0], graph.zero, part.node) })),
    ].filter(({ node }) => node !== graph.zero);
  }

  private split(term: Term, owner: number): Term[] {
    const { graph } = this;
    if (term.node.op === "neg")
      return this.split({ ...term, sign: -term.sign as Sign, node: term.node.args[0] }, owner);
    for (const { factor, fill } of factorSlots(graph, term.node)) {
      if (isConstant(factor) && factor.value < 0) {
        return this.split({ ...term, sign: -term.sign as Sign, node: fill(graph.neg(factor)) }, owner);
      }
      const isRelevant = this.usesMarks ? this.hasMark(factor) : this.hasUninfected(factor);
      if (!isRelevant || this.splits > MOST_TERMS) continue;
      const chosen = factor.op === "select" && this.splitChoice(term, factor, fill, owner);
      if (chosen) return chosen;
      if (!isSum(factor)) continue;
      const parts = bracketTerms(graph, factor).flatMap((part) => this.split(part, owner));
      if (parts.length < 2 || !this.isMixed(parts, term.sign, fill(graph.one), owner)) continue;
      this.splits += parts.length;
      const isHeadCount = !this.usesMarks && parts.some(({ sign, node }) => sign === term.sign && node.op === "state");
      return parts.flatMap(({ sign, node }) => {
        const mayBeShielding = isHeadCount && sign !== term.sign && isFixed(node);
        return this.split({ ...term, sign: (sign * term.sign) as Sign, node: fill(node), mayBeShielding }, owner);
      });
    }
    return [term];
  }

  /** The terms of each infected compartment, from those of every compartment. */
  read(terms: readonly (readonly Term[])[]): InfectedTerm[][] {
    const { graph, infected, usesMarks } = this;
    const all = terms.map((own, k) =>
      infected.has(k) ? own.flatMap((term) => (term.flow && !usesMarks ? [term] : this.split(term, k))) : own,
    );
    const transfers = new Transfers(graph, infected, all);
    const classify = (isTransfer: (gain: Term) => boolean): InfectedTerm[][] => {
      const isNew = (term: Term): boolean => {
        const { sign, node, flow } = term;
        if (sign < 0) return false;
        if (usesMarks) return this.hasMark(node);
        if (flow) return flow.other !== undefined && !infected.has(flow.other);
        return this.hasUninfected(node) && !isTransfer(term);
      };
      return [...infected].map((k) => all[k].map((term) => ({ ...term, isNew: isNew(term) })));
    };
    const read = classify((gain) => transfers.isTransfer(gain));
    // With no other candidate, what looks like a transfer must be the infection itself.
    return read.flat().some(({ isNew }) => isNew) ? read : classify(() => false);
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
