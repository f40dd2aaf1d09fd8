import { InputError } from "../common/errors.js";
import type { Call, Expression, Reference } from "../language/syntax.js";
import { type Binding, entryName, type Indices } from "../model/indices.js";
import type { Model } from "../model/model.js";
import type { Scope } from "../model/scope.js";
import { inputNumbersOf } from "../model/settings.js";
import { systemOf } from "../model/system.js";
import { expectArguments, type Meanings, translate } from "../model/translate.js";
import type { Graph } from "../symbolic/graph.js";
import { isFixed, type Node } from "../symbolic/node.js";
import { folding } from "../symbolic/walk.js";
import { marginOf } from "./margin.js";
import type { Results } from "./results.js";

const PLAIN = ["R0", "growth", "stability", "regime"] as const;
const OF_ONE_VALUE = ["final", "max", "min", "tmax", "integral", "when", "equilibrium"] as const;
export const MEASURE_CALLS: readonly string[] = [...PLAIN, ...OF_ONE_VALUE, "at", "threshold"];

function among<Name extends string>(names: readonly Name[], name: string): name is Name {
  return (names as readonly string[]).includes(name);
}

/** The model's names, and the built-in measures beside them. */
export class MeasureScope implements Meanings {
  readonly graph: Graph;
  readonly indices: Indices;
  readonly furtherFunctions = MEASURE_CALLS;
  readonly warnings = new Set<string>();
  private readonly scope: Scope;

  constructor(
    private readonly model: Model,
    private readonly results: Results,
    private readonly endTime: () => number,
  ) {
    this.scope = systemOf(model).scope;
    this.graph = this.scope.graph;
    this.indices = this.scope.indices;
  }

  name(reference: Reference, binding: Binding): Node {
    const { name, place } = reference;
    if (this.scope.defines(name)) {
      if (among(PLAIN, name) && this.model.infected.length > 0) {
        this.warnings.add(
          `The model defines ${name}, so that is what is measured. The built-in measure is '${name}()'.`,
        );
      }
    } else if (among(PLAIN, name) && reference.indices.length === 0) {
      return this.results.leaf({ kind: name });
    } else if (MEASURE_CALLS.includes(name)) {
      const example = { at: "at(I, 30)", when: "when(I > 100)", threshold: "threshold(beta)" }[name] ?? `${name}(I)`;
      throw new InputError(`${name} needs brackets.`, `Write, for example: '${example}'`, place);
    } else if (!["t", "pi", "π"].includes(name) && !this.indices.ranges.has(name)) {
      throw this.scope.unknownName(reference, PLAIN);
    }
    return this.scope.name(reference, binding);
  }

  initial(reference: Reference, binding: Binding): Node {
    return this.scope.initial(reference, binding);
  }

  callable(): string[] {
    return [...MEASURE_CALLS, ...this.scope.callable()];
  }

  special(expression: Expression, binding: Binding): Node | undefined {
    if (expression.kind !== "call") return undefined;
    const { name, args } = expression;
    if (among(PLAIN, name)) {
      expectArguments(expression, 0, `${name}()`);
      return this.results.leaf({ kind: name });
    }
    if (name === "threshold") return this.threshold(expression, binding);
    if (name === "at") return this.capture(expression, binding);
    if (!among(OF_ONE_VALUE, name) || (args.length > 1 && (name === "max" || name === "min"))) return undefined;
    expectArguments(expression, 1, name === "when" ? "when(I > 100)" : `${name}(x)`);
    return this.ofOneValue(name, translate(args[0], binding, this), args[0]);
  }

  private ofOneValue(name: (typeof OF_ONE_VALUE)[number], value: Node, written: Expression): Node {
    const { graph, results } = this;
    switch (name) {
      case "final":
        return this.atState(value, "final", this.endTime());
      case "equilibrium":
        return this.atState(value, "equilibrium", 0);
      case "max":
        return results.leaf({ kind: "peak", value });
      case "min":
        return graph.neg(results.leaf({ kind: "peak", value: graph.neg(value) }));
      case "tmax":
        return results.leaf({ kind: "peak-time", value });
      case "integral":
        return results.leaf({ kind: "integral", value });
      case "when":
        return results.leaf({ kind: "crossing", value: marginOf(graph, value, written.place) });
    }
  }

  /** The kernels give compartments alone at the end and at an equilibrium, so any expression shares their code. */
  private atState(value: Node, kind: "final" | "equilibrium", time: number): Node {
    return folding<Node>((node, args) => {
      if (node.op === "state") return this.results.leaf({ kind, compartment: node.value });
      return node.op === "time" ? this.graph.constant(time) : this.graph.rebuild(node, args);
    })(value);
  }

  private capture(call: Call, binding: Binding): Node {
    expectArguments(call, 2, "at(x, 30)");
    const [value, time] = call.args.map((arg) => translate(arg, binding, this));
    const { place } = call.args[1];
    if (!isFixed(time)) {
      throw new InputError("This time depends on a compartment or on t.", "Use a number or a parameter.", place);
    }
    if (time.op === "constant" && !(time.value >= 0 && time.value <= this.endTime())) {
      const mend = time.value > 0 ? `Add --until ${time.value}.` : "Runs start at 0.";
      throw new InputError(`The time ${time.value} is outside the run, from 0 to ${this.endTime()}.`, mend, place);
    }
    return this.results.leaf({ kind: "capture", value, time });
  }

  private threshold(call: Call, binding: Binding): Node {
    expectArguments(call, 1, "threshold(beta)");
    const [target] = call.args;
    if (target.kind !== "name" && target.kind !== "initial") {
      throw new InputError("threshold() takes the name of a parameter.", "Write threshold(beta).", target.place);
    }
    const entry = entryName(target.name, this.scope.declarations.subscriptsOf(target, binding));
    const inputs = inputNumbersOf(this.model, target.kind === "initial" ? `${entry}(0)` : entry);
    return this.results.leaf({ kind: "threshold", inputs });
  }
}
