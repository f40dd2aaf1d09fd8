import { InputError, type Place } from "../common/errors.js";
import type { Call, Expression, Reference } from "../language/syntax.js";
import type { Graph } from "../symbolic/graph.js";
import { isConstant, isFixed, type Node } from "../symbolic/node.js";
import { leavesOf, substituting } from "../symbolic/walk.js";
import type { ModelData } from "./data.js";
import type { Declarations } from "./declarations.js";
import { checkRank, type Entry, outOfRange } from "./entries.js";
import { type Binding, entryName, type Indices, unboundIndex } from "./indices.js";
import type { Line } from "./statements.js";
import { expectArguments, type Meanings, translate } from "./translate.js";
import { unknownName } from "./unknown-name.js";

const BUILT_IN = new Map([
  ["pi", Math.PI],
  ["π", Math.PI],
]);

/** Gives each name its node, on first use and so in any order. */
export class Scope implements Meanings {
  readonly indices: Indices;
  /** Every definition and initial value read so far. */
  readonly nodes = new Map<string, Node>();
  /** Parameter numbers by name. They follow the file, so a table's entries lie side by side. */
  readonly inputNumbers = new Map<string, number>();
  /** The value of each plain parameter, and NaN for the rest. */
  readonly inputs: Float64Array;
  /** The definitions that some expression reads. */
  readonly used = new Set<Entry>();
  /** The entries being read, innermost last. */
  private readonly open = new Set<string>();
  private filling: Entry | undefined;

  constructor(
    readonly graph: Graph,
    readonly declarations: Declarations,
    private readonly data: ModelData,
  ) {
    this.indices = declarations.indices;
    for (const name of declarations.definitions.byName.keys()) this.inputNumbers.set(name, this.inputNumbers.size);
    for (const name of declarations.compartments) this.inputNumbers.set(`${name}(0)`, this.inputNumbers.size);
    this.inputs = new Float64Array(this.inputNumbers.size).fill(Number.NaN);
  }

  /** The value of an entry's line, in which tables and lists fill that entry. */
  read(entry: Entry): Node {
    const outer = this.filling;
    this.filling = entry;
    try {
      return translate(entry.line.value, entry.binding, this);
    } finally {
      this.filling = outer;
    }
  }

  private resolve(name: string, entry: Entry | undefined, usedAt: Place | undefined): Node {
    const known = this.nodes.get(name);
    if (known) return known;
    if (this.open.has(name)) {
      const names = [...this.open];
      throw new InputError(
        `"${name}" is defined in terms of itself: ${[...names.slice(names.indexOf(name)), name].join(" → ")}.`,
        "Break the cycle: give one of them a value of its own.",
        usedAt,
      );
    }
    this.open.add(name);
    const value = entry ? this.read(entry) : this.graph.zero;
    this.open.delete(name);
    const node = isFixed(value) ? this.parameter(name, value, entry) : value;
    this.nodes.set(name, node);
    return node;
  }

  private parameter(name: string, value: Node, entry: Entry | undefined): Node {
    const number = this.inputNumbers.get(name) as number;
    if (!isConstant(value)) return this.graph.parameter(number, value);
    if (!Number.isFinite(value.value)) {
      const mend = "Look for a division by zero, or the root or logarithm of a negative number.";
      throw new InputError(`"${name}" is ${value.value}, not a finite number.`, mend, entry?.line.value.place);
    }
    this.inputs[number] = value.value;
    // As a constant, the number of strata settles a guard such as if(a < n, S[a+1], 0).
    if (this.declarations.structural.has(name)) return value;
    return this.graph.parameter(number);
  }

  definition(entry: Entry<Line<"definition">>, usedAt?: Place): Node {
    return this.resolve(entry.name, entry, usedAt);
  }

  initialOf(compartment: number, usedAt?: Place): Node {
    const name = this.declarations.compartments[compartment];
    const entry = this.declarations.initials.byName.get(name);
    const node = this.resolve(`${name}(0)`, entry, usedAt);
    if (isFixed(node)) return node;
    throw new InputError(
      `The initial value of "${name}" depends on a compartment or on t.`,
      "Use parameters and other initial values, as in S(0) = 1000 - I(0). A total such as N = S + I + R cannot give them.",
      entry?.line.value.place,
    );
  }

  defines(name: string): boolean {
    return this.declarations.strata.has(name) || this.declarations.definitions.byArray.has(name);
  }

  name(reference: Reference, binding: Binding): Node {
    const { declarations, graph } = this;
    const { name, place } = reference;
    if (declarations.strata.has(name)) return graph.leaf("state", declarations.compartmentOf(reference, binding));
    const entries = declarations.definitions.byArray.get(name);
    if (entries) {
      checkRank(reference, entries[0].subscripts.length);
      const subscripts = declarations.subscriptsOf(reference, binding);
      const entry = declarations.definitions.byName.get(entryName(name, subscripts));
      const known = (): (readonly number[])[] => entries.map((other) => other.subscripts);
      if (!entry) throw outOfRange(reference, subscripts, known());
      this.used.add(entry);
      return this.definition(entry, place);
    }
    if (this.indices.ranges.has(name) && reference.indices.length === 0) throw unboundIndex(reference);
    const builtIn = BUILT_IN.get(name);
    if (name !== "t" && builtIn === undefined) throw this.unknownName(reference);
    checkRank(reference, 0);
    return builtIn === undefined ? graph.time : graph.constant(builtIn);
  }

  unknownName(reference: Reference, extra: readonly string[] = []): InputError {
    return unknownName(reference, [...this.callable(), ...extra]);
  }

  /** `S(0)`, or a definition at the start, as in `N(0)`. */
  initial(reference: Reference, binding: Binding): Node {
    const { declarations, graph } = this;
    const { name, place } = reference;
    if (!declarations.definitions.byArray.has(name)) {
      return this.initialOf(declarations.compartmentOf(reference, binding), place);
    }
    const node = this.name(reference, binding);
    const starts = leavesOf([node], "state").map((k) => [graph.leaf("state", k), this.initialOf(k, place)] as const);
    return substituting(graph, new Map([...starts, [graph.time, graph.zero]]))(node);
  }

  /** `gamma[5] = …` is a slip where it misses the entries of `gamma[a] = …` and nothing reads it. */
  refuseMissedOverrides(): void {
    for (const entries of this.declarations.definitions.byArray.values()) {
      const covered = entries.filter(({ binding, overrides }) => binding.size > 0 || overrides);
      const missed = entries.find((entry) => entry.binding.size === 0 && !entry.overrides && !this.used.has(entry));
      if (!missed || !covered.some((entry) => this.used.has(entry))) continue;
      const known = covered.map(({ subscripts }) => subscripts);
      throw outOfRange(missed.line.target, missed.subscripts, known);
    }
  }

  special(expression: Expression, binding: Binding): Node | undefined {
    if (expression.kind === "list") return translate(this.data.listItem(expression, this.filling), binding, this);
    const call = expression as Call;
    switch (call.name) {
      case "table":
        return this.data.tableCell(call, this.filling);
      case "series":
      case "steps":
        return this.data.timeSeries(call);
      case "new":
        expectArguments(call, 1, "new(beta*S*I)");
        return this.graph.mark(translate(call.args[0], binding, this));
      default:
        return undefined;
    }
  }

  callable(): string[] {
    return [...this.declarations.definitions.byArray.keys(), ...this.declarations.strata.keys()];
  }
}
