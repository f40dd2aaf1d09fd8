import { InputError } from "../common/errors.js";
import { LIMITS } from "../common/limits.js";
import { ARITHMETIC, choose, lookUp } from "./arithmetic.js";
import { type Binary, isConstant, type Node, type Operation, type StepFunction, type Unary, VARIES } from "./node.js";

const OWN_VARIATION: Partial<Record<Operation, number>> = {
  parameter: VARIES.row,
  result: VARIES.row,
  probe: VARIES.segment,
  time: VARIES.time,
  state: VARIES.state,
  rate: VARIES.state,
};

/** Above every id, so that two ids make one exact key. */
const ID_RANGE = 2 ** 25;

/** Expressions in which equal subexpressions are one node. Operands keep the order in which they were first written. */
export class Graph {
  readonly stepFunctions: StepFunction[] = [];
  private readonly known = new Map<Operation, Map<number | string, Node>>();
  private nodeCount = 0;
  private size = 0;
  readonly zero = this.constant(0);
  readonly one = this.constant(1);
  readonly time = this.leaf("time", 0);

  private intern(op: Operation, key: number | string, args: readonly Node[], value = 0): Node {
    let ofKind = this.known.get(op);
    if (!ofKind) {
      ofKind = new Map();
      this.known.set(op, ofKind);
    }
    let node = ofKind.get(key);
    if (node) return node;
    this.size += Math.max(1, args.length / 2);
    if (this.size > LIMITS.operations) {
      throw new InputError(
        `The model is too large: with its strata written out it has more than ${LIMITS.operations} operations.`,
        "Use fewer strata, or give a sum that is used many times a name of its own.",
      );
    }
    const varies = args.reduce((bits, arg) => bits | arg.varies, OWN_VARIATION[op] ?? 0);
    node = { id: this.nodeCount++, op, args, value, varies };
    ofKind.set(key, node);
    return node;
  }

  constant(value: number): Node {
    return this.intern("constant", value, [], value + 0);
  }

  leaf(op: "time" | "state" | "rate" | "probe" | "result", index: number): Node {
    return this.intern(op, index, [], index);
  }

  parameter(index: number, definition?: Node): Node {
    if (!definition) return this.intern("parameter", index, [], index);
    return this.intern("parameter", `${index}:${definition.id}`, [definition], index);
  }

  unary(op: Unary, a: Node): Node {
    if (isConstant(a)) return this.constant(ARITHMETIC[op](a.value, 0));
    if (op === "neg" && a.op === "neg") return a.args[0];
    return this.intern(op, a.id, [a]);
  }

  binary(op: Binary, a: Node, b: Node): Node {
    if (isConstant(a) && isConstant(b)) return this.constant(ARITHMETIC[op](a.value, b.value));
    const simpler = this.simplify(op, a, b);
    if (simpler) return simpler;
    const swapped = (op === "add" || op === "mul") && a.id > b.id;
    return this.intern(op, swapped ? b.id * ID_RANGE + a.id : a.id * ID_RANGE + b.id, [a, b]);
  }

  private simplify(op: Binary, a: Node, b: Node): Node | undefined {
    const { zero, one } = this;
    switch (op) {
      case "add":
        if (a === zero || b === zero) return a === zero ? b : a;
        if (b.op === "neg") return this.sub(a, b.args[0]);
        return a.op === "neg" ? this.sub(b, a.args[0]) : undefined;
      case "sub":
        if (a === zero || b === zero) return b === zero ? a : this.neg(b);
        return b.op === "neg" ? this.add(a, b.args[0]) : undefined;
      case "mul":
        if (a === zero || b === zero) return zero;
        if (a === one || b === one) return a === one ? b : a;
        if (isConstant(a, -1) || isConstant(b, -1)) return this.neg(isConstant(a, -1) ? b : a);
        return this.signInFront(op, a, b);
      case "div":
        return a === zero || b === one ? a : this.signInFront(op, a, b);
      case "pow":
        if (b === zero) return one;
        return b === one ? a : undefined;
      default:
        return undefined;
    }
  }

  /** Lets `-beta*S*I` in one equation share `beta*S*I` with another. */
  private signInFront(op: "mul" | "div", a: Node, b: Node): Node | undefined {
    if (a.op === "neg") return this.neg(this.binary(op, a.args[0], b));
    return b.op === "neg" ? this.neg(this.binary(op, a, b.args[0])) : undefined;
  }

  neg(a: Node): Node {
    return this.unary("neg", a);
  }

  add(a: Node, b: Node): Node {
    return this.binary("add", a, b);
  }

  sub(a: Node, b: Node): Node {
    return this.binary("sub", a, b);
  }

  mul(a: Node, b: Node): Node {
    return this.binary("mul", a, b);
  }

  div(a: Node, b: Node): Node {
    return this.binary("div", a, b);
  }

  not(a: Node): Node {
    return this.binary("eq", a, this.zero);
  }

  sum(terms: readonly Node[]): Node {
    return terms.reduce((total, term) => this.add(total, term), this.zero);
  }

  product(factors: readonly Node[]): Node {
    return factors.reduce((total, factor) => this.mul(total, factor), this.one);
  }

  select(condition: Node, whenTrue: Node, whenFalse: Node): Node {
    if (isConstant(condition)) {
      return Number.isNaN(choose(condition.value, 1, 0)) ? condition : condition.value ? whenTrue : whenFalse;
    }
    if (whenTrue === whenFalse) return whenTrue;
    return this.intern("select", `${condition.id},${whenTrue.id},${whenFalse.id}`, [condition, whenTrue, whenFalse]);
  }

  dot(weights: readonly Node[], values: readonly Node[]): Node {
    const kept = weights.flatMap((weight, k) => (weight === this.zero || values[k] === this.zero ? [] : [k]));
    if (kept.length <= 2 || kept.every((k) => weights[k] === this.one)) {
      return this.sum(kept.map((k) => this.mul(weights[k], values[k])));
    }
    const args = [...kept.map((k) => weights[k]), ...kept.map((k) => values[k])];
    if (args.every((arg) => isConstant(arg))) return this.sum(kept.map((k) => this.mul(weights[k], values[k])));
    return this.intern("dot", args.map((arg) => arg.id).join(), args);
  }

  lookup(steps: StepFunction, x: Node): Node {
    if (isConstant(x)) return this.constant(lookUp(steps, x.value));
    if (!this.stepFunctions.includes(steps)) this.stepFunctions.push(steps);
    const index = this.stepFunctions.indexOf(steps);
    return this.intern("lookup", index * ID_RANGE + x.id, [x], index);
  }

  mark(a: Node): Node {
    return this.intern("mark", a.id, [a]);
  }

  /** The same operation on other arguments. */
  rebuild(node: Node, args: readonly Node[]): Node {
    if (args.every((arg, k) => arg === node.args[k])) return node;
    switch (node.op) {
      case "parameter":
        return this.parameter(node.value, args[0]);
      case "select":
        return this.select(args[0], args[1], args[2]);
      case "dot":
        return this.dot(args.slice(0, args.length / 2), args.slice(args.length / 2));
      case "lookup":
        return this.lookup(this.stepFunctions[node.value], args[0]);
      case "mark":
        return this.mark(args[0]);
      default:
        return args.length === 1
          ? this.unary(node.op as Unary, args[0])
          : this.binary(node.op as Binary, args[0], args[1]);
    }
  }
}
