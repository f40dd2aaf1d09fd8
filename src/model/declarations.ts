import { InputError } from "../common/errors.js";
import { LIMITS } from "../common/limits.js";
import { didYouMean } from "../common/suggest.js";
import type { Reference, Statement } from "../language/syntax.js";
import { checkRank, Entries, outOfRange } from "./entries.js";
import { type Binding, entryName, type Indices, UNBOUND } from "./indices.js";
import { type Line, linesOf } from "./statements.js";
import { declareStrata } from "./strata.js";
import { Subscripts } from "./subscripts.js";

/** The names of a model with their strata, before any expression is given a value. */
export class Declarations {
  readonly indices: Indices;
  /** Parameters that size the strata or pick an entry, and so cannot be set. */
  readonly structural: { has(name: string): boolean };
  readonly compartments: string[];
  /** The subscripts of each compartment array, in order. */
  readonly strata: Map<string, number[][]>;
  readonly definitions: Entries<Line<"definition">>;
  readonly equations: Entries<Line<"equation">>;
  readonly initials: Entries<Line<"initial">>;
  readonly pins: Entries<Line<"dfe">>;
  private readonly numbers: Map<string, number>;
  private readonly subscripts: Subscripts;

  constructor(readonly statements: readonly Statement[]) {
    this.subscripts = new Subscripts(statements);
    const { indices, values, isFixed } = this.subscripts;
    this.indices = indices;
    this.structural = values;
    this.strata = declareStrata(statements, this.subscripts);
    this.compartments = [...this.strata].flatMap(([array, own]) => own.map((stratum) => entryName(array, stratum)));
    this.numbers = new Map(this.compartments.map((name, number) => [name, number]));
    this.definitions = new Entries("a definition", isFixed);
    for (const line of linesOf(statements, "definition")) this.declareDefinition(line);
    this.equations = this.filled("an equation", linesOf(statements, "equation"));
    this.initials = this.filled("an initial value", linesOf(statements, "initial"));
    this.pins = this.filled("a disease-free value", linesOf(statements, "dfe"));
  }

  subscriptsOf(reference: Reference, binding: Binding): number[] {
    return this.subscripts.of(reference, binding);
  }

  private declareDefinition(line: Line<"definition">): void {
    const { target } = line;
    this.subscripts.refuseIndexName(target);
    if (this.strata.has(target.name)) {
      throw new InputError(
        `"${target.name}" is a compartment, so it cannot be defined too.`,
        `For its initial value write ${target.name}(0) = …; otherwise rename one of them.`,
        target.place,
      );
    }
    this.subscripts.refuseStray(target, 0);
    const free = this.indices.freeInAll(target.indices);
    this.indices.limit(free, LIMITS.parameters - this.definitions.byName.size, "more values", target);
    for (const binding of this.indices.bindings(free)) {
      this.definitions.add(line, this.subscriptsOf(target, binding), binding);
    }
  }

  private filled<L extends Line<"equation" | "initial" | "dfe">>(what: string, lines: readonly L[]): Entries<L> {
    const entries = new Entries<L>(what, this.subscripts.isFixed);
    for (const line of lines) {
      for (const binding of this.bindingsOf([line.target])) {
        this.compartmentOf(line.target, binding);
        entries.add(line, this.subscriptsOf(line.target, binding), binding);
      }
    }
    return entries;
  }

  /** Every combination of the indices in these subscripts. */
  bindingsOf(references: readonly Reference[], outer: Binding = UNBOUND): Iterable<Binding> {
    const free = this.indices
      .freeInAll(references.flatMap(({ indices }) => indices))
      .filter((name) => !outer.has(name));
    if (free.length > 0) this.indices.limit(free, LIMITS.parameters, "lines", references[0]);
    return this.indices.bindings(free, outer);
  }

  private notCompartment({ name, place }: Reference): InputError {
    const mend = this.definitions.byArray.has(name)
      ? "It follows from its definition. Name the compartments that it is made of."
      : (didYouMean(name, this.strata.keys()) ?? `Give it an equation (d${name}/dt = …) or a flow.`);
    return new InputError(`"${name}" is not a compartment.`, mend, place);
  }

  compartmentOf(reference: Reference, binding: Binding): number {
    const strata = this.strata.get(reference.name);
    if (!strata) throw this.notCompartment(reference);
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
