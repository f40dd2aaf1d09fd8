import { InputError } from "../common/errors.js";
import { LIMITS } from "../common/limits.js";
import { didYouMean } from "../common/suggest.js";
import type { Expression, Reference, Statement } from "../language/syntax.js";
import { Graph } from "../symbolic/graph.js";
import { isConstant, type Node } from "../symbolic/node.js";
import { checkRank, compareSubscripts, Entries, outOfRange } from "./entries.js";
import { type Binding, entryName, Indices, UNBOUND } from "./indices.js";
import { type Meanings, translate } from "./translate.js";

export type Line<Kind extends Statement["kind"]> = Extract<Statement, { kind: Kind }>;

export function linesOf<Kind extends Statement["kind"]>(statements: readonly Statement[], kind: Kind): Line<Kind>[] {
  return statements.filter((statement): statement is Line<Kind> => statement.kind === kind);
}

function refuseReserved({ name, place }: Reference): void {
  if (name === "t") throw new InputError('"t" is the time, and cannot be defined.', "Choose another name.", place);
}

/** The names of a model with their strata, before any expression is given a value. */
export class Declarations {
  readonly indices = new Indices();
  /** Parameters that size the strata or pick an entry, and so cannot be set. */
  readonly structural = new Set<string>();
  readonly compartments: string[] = [];
  /** The subscripts of each compartment array, in order. */
  readonly strata = new Map<string, number[][]>();
  private readonly numbers = new Map<string, number>();
  private readonly isFixed = (subscript: Expression): boolean => this.indices.freeIn(subscript).length === 0;
  readonly definitions = new Entries<Line<"definition">>("a definition", this.isFixed);
  readonly equations = new Entries<Line<"equation">>("an equation", this.isFixed);
  readonly initials = new Entries<Line<"initial">>("an initial value", this.isFixed);
  readonly pins = new Entries<Line<"dfe">>("a disease-free value", this.isFixed);
  private readonly counting: Meanings;

  constructor(readonly statements: readonly Statement[]) {
    this.counting = this.countingMeanings();
    for (const line of linesOf(statements, "index")) this.declareIndices(line);
    this.declareCompartments();
    for (const line of linesOf(statements, "definition")) this.declareDefinition(line);
    for (const line of linesOf(statements, "equation")) this.fill(this.equations, line);
    for (const line of linesOf(statements, "initial")) this.fill(this.initials, line);
    for (const line of linesOf(statements, "dfe")) this.fill(this.pins, line);
    this.checkDefinedEntries();
  }

  /** In a subscript or an index's range, a name stands for the plain number that the file gives it. */
  private countingMeanings(): Meanings {
    const open = new Set<string>();
    const refuse = ({ name, place }: Reference): never => {
      const mend = didYouMean(name, this.indices.ranges.keys()) ?? `Declare it with: index ${name} in 1..4`;
      const isIndex = this.indices.ranges.has(name);
      if (isIndex) throw unboundIndex({ name, place });
      throw new InputError(`"${name}" is neither an index nor a fixed whole number.`, mend, place);
    };
    const known = new Map<string, Node>();
    const name = (reference: Reference): Node => {
      const line = linesOf(this.statements, "definition").find(({ target }) => target.name === reference.name);
      if (!line || line.target.indices.length > 0 || open.has(reference.name)) return refuse(reference);
      open.add(reference.name);
      const node = translate(line.value, UNBOUND, this.counting);
      open.delete(reference.name);
      this.structural.add(reference.name);
      known.set(reference.name, node);
      return node;
    };
    return {
      graph: new Graph(),
      indices: this.indices,
      name: (reference) => known.get(reference.name) ?? name(reference),
      initial: refuse,
      special: () => undefined,
      callable: () => [],
    };
  }

  private wholeNumber(expression: Expression, binding: Binding): number {
    const direct = expression.kind === "name" ? binding.get(expression.name) : undefined;
    if (direct !== undefined) return direct;
    const node = translate(expression, binding, this.counting);
    if (isConstant(node) && Number.isSafeInteger(node.value)) return node.value;
    throw new InputError(
      `A whole number is needed here, not ${node.value}.`,
      "Round it with floor(…).",
      expression.place,
    );
  }

  subscriptsOf({ indices }: Reference, binding: Binding): number[] {
    return indices.map((subscript) => this.wholeNumber(subscript, binding));
  }

  private declareIndices(line: Line<"index">): void {
    const [from, to] = [line.from, line.to].map((end) => this.wholeNumber(end, UNBOUND));
    if (from > to) throw new InputError(`The range ${from}..${to} is empty.`, `Write ${to}..${from}.`, line.from.place);
    for (const reference of line.names) {
      refuseReserved(reference);
      if (this.indices.ranges.has(reference.name)) {
        throw new InputError(
          `The index "${reference.name}" is declared twice.`,
          "Remove or rename one.",
          reference.place,
        );
      }
      this.indices.ranges.set(reference.name, { from, to });
    }
  }

  private refuseIndexName({ name, place }: Reference): void {
    if (this.indices.ranges.has(name))
      throw new InputError(`"${name}" is already an index.`, "Rename one of them.", place);
  }

  /** An equation or an end of a flow declares compartments; a neighbour such as `S[a+1]` does not. */
  private declareCompartments(): void {
    const seen = new Set<string>();
    const targets = this.statements.flatMap((line) => {
      if (line.kind === "flow") return [line.from ?? [], line.to ?? []].flat();
      return line.kind === "equation" ? [line.target] : [];
    });
    const isDirect = ({ indices }: Reference): boolean =>
      indices.every((at) => this.isFixed(at) || this.indices.bare(at));
    const declaredDirectly = new Set(targets.filter(isDirect).map(({ name }) => name));
    for (const target of targets) if (!this.strata.has(target.name)) this.strata.set(target.name, []);
    const startedStrata = linesOf(this.statements, "initial")
      .map(({ target }) => target)
      .filter(
        ({ name, indices }) =>
          this.strata.has(name) && indices.length > 0 && indices.every((at) => this.indices.bare(at)),
      );
    for (const target of [...targets, ...startedStrata]) {
      refuseReserved(target);
      this.refuseIndexName(target);
      const strata = this.strata.get(target.name) as number[][];
      if (strata.length > 0) checkRank(target, strata[0].length);
      if (!isDirect(target) && declaredDirectly.has(target.name)) continue;
      const free = this.indices.freeInAll(target.indices);
      this.indices.limit(free, LIMITS.compartments, "compartments", target);
      for (const binding of this.indices.bindings(free)) {
        const subscripts = this.subscriptsOf(target, binding);
        const name = entryName(target.name, subscripts);
        if (!seen.has(name)) strata.push(subscripts);
        seen.add(name);
      }
      if (seen.size > LIMITS.compartments) {
        const most = LIMITS.compartments.toLocaleString("en-US");
        throw new InputError(`The model has more than ${most} compartments.`, "Use fewer strata.", target.place);
      }
    }
    for (const target of targets) this.refuseStray(target, 1);
    for (const [array, strata] of this.strata) {
      for (const subscripts of strata.sort(compareSubscripts)) {
        this.numbers.set(entryName(array, subscripts), this.compartments.length);
        this.compartments.push(entryName(array, subscripts));
      }
    }
  }

  /** A fixed subscript far from every index's range is a slip, not a stratum. */
  private refuseStray(target: Reference, slack: number): void {
    const ranges = [...this.indices.ranges.values()];
    if (ranges.length === 0) return;
    for (const subscript of target.indices.filter(this.isFixed)) {
      const value = this.wholeNumber(subscript, UNBOUND);
      if (ranges.some(({ from, to }) => value >= Math.min(1, from - slack) && value <= to + slack)) continue;
      const declared = [...new Set(ranges.map(({ from, to }) => `${from}..${to}`))].join(", ");
      throw new InputError(
        `The subscript ${value} of "${target.name}" is out of range: the indices run over ${declared}.`,
        "Correct it, or widen the index.",
        subscript.place,
      );
    }
  }

  private declareDefinition(line: Line<"definition">): void {
    const { target } = line;
    refuseReserved(target);
    this.refuseIndexName(target);
    if (this.strata.has(target.name)) {
      throw new InputError(
        `"${target.name}" is a compartment, so it cannot be defined too.`,
        `For its initial value write ${target.name}(0) = …; otherwise rename one of them.`,
        target.place,
      );
    }
    const free = this.indices.freeInAll(target.indices);
    this.indices.limit(free, LIMITS.parameters - this.definitions.byName.size, "more values", target);
    for (const binding of this.indices.bindings(free))
      this.definitions.add(line, this.subscriptsOf(target, binding), binding);
  }

  private checkDefinedEntries(): void {
    for (const { target } of linesOf(this.statements, "definition")) this.refuseStray(target, 0);
  }

  private fill<L extends Line<"equation" | "initial" | "dfe">>(entries: Entries<L>, line: L): void {
    for (const binding of this.bindingsOf([line.target])) {
      this.compartmentOf(line.target, binding);
      entries.add(line, this.subscriptsOf(line.target, binding), binding);
    }
  }

  /** Every combination of the indices in these subscripts. */
  bindingsOf(references: readonly Reference[], outer: Binding = UNBOUND): Iterable<Binding> {
    const free = this.indices
      .freeInAll(references.flatMap(({ indices }) => indices))
      .filter((name) => !outer.has(name));
    if (free.length > 0) this.indices.limit(free, LIMITS.parameters, "lines", references[0]);
    return this.indices.bindings(free, outer);
  }

  compartmentOf(reference: Reference, binding: Binding): number {
    const strata = this.strata.get(reference.name);
    if (!strata) {
      const { name, place } = reference;
      const mend = didYouMean(name, this.strata.keys()) ?? `Give it an equation (d${name}/dt = …) or a flow.`;
      throw new InputError(`"${name}" is not a compartment.`, mend, place);
    }
    checkRank(reference, strata[0].length);
    const subscripts = this.subscriptsOf(reference, binding);
    const number = this.numbers.get(entryName(reference.name, subscripts));
    if (number === undefined) throw outOfRange(reference, subscripts, strata);
    return number;
  }

  /** The compartments of a name: all its strata where it has no subscripts. */
  compartmentsOf(reference: Reference): number[] {
    const strata = reference.indices.length === 0 ? this.strata.get(reference.name) : undefined;
    if (strata) return strata.map((subscripts) => this.numbers.get(entryName(reference.name, subscripts)) as number);
    return [...this.bindingsOf([reference])].map((binding) => this.compartmentOf(reference, binding));
  }
}

export function unboundIndex({ name, place }: Pick<Reference, "name" | "place">): InputError {
  return new InputError(
    `The index "${name}" has no value here.`,
    `Put it in the subscripts on the left of the line, or add over it with sum(${name}, …).`,
    place,
  );
}
