import { evaluating } from "../../symbolic/evaluate.js";
import { Algebra } from "../../symbolic/exact/algebra.js";
import { type Call, type Fraction, negated, over, times, ZERO } from "../../symbolic/exact/fraction.js";
import type { Node } from "../../symbolic/node.js";
import type { Threshold } from "../threshold.js";
import type { Symbols } from "./symbols.js";

/** How a formula treats parameters. */
export interface Reading {
  /** Writes a derived parameter by its name, not by its definition. */
  keepsDerived: boolean;
  /** Leaves out those that are 0, as it must where the model then has another form. */
  dropsZeros: boolean;
}

/** Disease-free values stand after the parameters in a product. */
const STATE_ORDER = 1e7;

/** Turns expressions of the graph into exact fractions. */
export class FormulaReader {
  readonly algebra = new Algebra();
  /** The name of each variable's disease-free value. */
  readonly stateNames: string[];
  /** The names that stand for initial values. */
  readonly initialNames = new Set<string>();
  /** True once a choice was settled by the values at hand. */
  hasChosen = false;
  private readonly numberOf: (node: Node) => number;
  private readonly parameterNames: string[];
  private known = new Map<Node, Fraction>();
  private solved: ReadonlyMap<number, Fraction> = new Map();

  constructor(
    private readonly threshold: Threshold,
    private readonly symbols: Symbols,
    private readonly reading: Reading,
  ) {
    const { system, steady, point } = threshold;
    const { compartments } = system.scope.declarations;
    this.numberOf = evaluating(system.graph, point);
    this.parameterNames = [...system.scope.inputNumbers.keys()];
    this.stateNames = steady.variables.map((k, position) =>
      symbols.diseaseFree(compartments[k], point.state[position]),
    );
  }

  /** From now on, these variables are read as their formulas. */
  useSolved(solved: ReadonlyMap<number, Fraction>): void {
    this.solved = solved;
    this.known = new Map();
  }

  state(position: number): Fraction {
    const value = this.threshold.point.state[position];
    return this.solved.get(position) ?? this.algebra.name(this.stateNames[position], value, STATE_ORDER + position);
  }

  private parameter(node: Node): Fraction {
    const [name, value] = [this.parameterNames[node.value], this.numberOf(node)];
    const isInitial = name.endsWith("(0)");
    if (value === 0 && (isInitial || this.reading.dropsZeros)) return ZERO;
    const isDerived = Number.isNaN(this.threshold.point.inputs[node.value]);
    if (isDerived && (isInitial || !this.reading.keepsDerived)) return this.read(node.args[0]);
    const symbol = this.symbols.parameter(name, value);
    if (isInitial) this.initialNames.add(symbol);
    return this.algebra.name(symbol, value, node.value);
  }

  private translate(node: Node): Fraction {
    const { algebra } = this;
    const { op, args } = node;
    const arg = (k: number): Fraction => this.read(args[k]);
    switch (op) {
      case "constant":
        return algebra.number(node.value);
      case "parameter":
        return this.parameter(node);
      case "state":
        return this.state(node.value);
      case "mark":
        return arg(0);
      case "neg":
        return negated(arg(0));
      case "add":
        return algebra.add(arg(0), arg(1));
      case "sub":
        return algebra.subtract(arg(0), arg(1));
      case "mul":
        return times(arg(0), arg(1));
      case "div":
        return over(arg(0), arg(1));
      case "dot":
        return algebra.add(...args.slice(args.length / 2).map((value, k) => times(arg(k), this.read(value))));
      case "select":
        this.hasChosen = true;
        return arg(this.numberOf(args[0]) ? 1 : 2);
      case "lt":
      case "le":
      case "eq":
      case "lookup":
        this.hasChosen = true;
        return algebra.number(this.numberOf(node));
      default:
        return algebra.call(
          op as Call["op"],
          args.map((_, k) => arg(k)),
        );
    }
  }

  read(node: Node): Fraction {
    const fraction = this.known.get(node) ?? this.translate(node);
    this.known.set(node, fraction);
    return fraction;
  }
}
