import { along } from "../symbolic/derivative.js";
import type { Graph } from "../symbolic/graph.js";
import { dependsOnState, type Node, VARIES, variesWith } from "../symbolic/node.js";
import { rewriting, substituting } from "../symbolic/walk.js";

function dependsOnTimeAlone(node: Node): boolean {
  return variesWith(node, VARIES.time) && !dependsOnState(node);
}

/**
 * Makes expressions smooth in time between two stops: each switch on `t` is held in the position that it has at the
 * probe, just after the last stop, and says when it will next flip.
 */
export class Switches {
  readonly probe: Node;
  readonly hold: (node: Node) => Node;
  private readonly never: Node;
  private readonly atProbe: (node: Node) => Node;
  private readonly atZero: (node: Node) => Node;
  private readonly slopeOf: (node: Node) => Node;
  private readonly stops = new Set<Node>();
  /** Switches whose argument is not linear in time. The solver searches for their flips. */
  private readonly curved = new Map<Node, Node>();

  constructor(private readonly graph: Graph) {
    this.probe = graph.leaf("probe", 0);
    this.never = graph.constant(Number.POSITIVE_INFINITY);
    this.atProbe = substituting(graph, new Map([[graph.time, this.probe]]));
    this.atZero = substituting(graph, new Map([[graph.time, graph.zero]]));
    this.slopeOf = along(graph, (node) => (node === graph.time ? graph.one : undefined));
    this.hold = rewriting(graph, (node) => (dependsOnTimeAlone(node) ? this.held(node) : undefined));
  }

  private held(node: Node): Node | undefined {
    const { graph } = this;
    const [a, b] = node.args;
    const isBelow = (x: Node, y: Node): Node => this.held(graph.binary("lt", x, y)) as Node;
    switch (node.op) {
      case "lt":
      case "le": {
        const holds = this.atProbe(node);
        this.watch(
          node,
          graph.sub(a, b),
          graph.select(holds, graph.zero, this.never),
          graph.select(holds, graph.neg(this.never), graph.zero),
        );
        return holds;
      }
      case "floor": {
        const whole = this.atProbe(node);
        this.watch(node, a, graph.add(whole, graph.one), whole);
        return whole;
      }
      case "lookup": {
        const { breaks } = graph.stepFunctions[node.value];
        this.stops.add(graph.lookup({ breaks, values: breaks.concat(Number.POSITIVE_INFINITY) }, this.probe));
        return this.atProbe(node);
      }
      case "eq":
        return this.atProbe(node);
      case "abs":
        return graph.select(isBelow(a, graph.zero), graph.neg(a), a);
      case "min":
        return graph.select(isBelow(a, b), a, b);
      case "max":
        return graph.select(isBelow(a, b), b, a);
      default:
        return undefined;
    }
  }

  /**
   * An expression at the very time of a stop, as an event reads it: at 15, `t <= 15` and `t == 15` hold, and `t < 15`
   * does not. Times that differ by rounding alone count as equal, so each side is tried.
   */
  atStop(value: Node): Node {
    const { graph, atProbe } = this;
    // It stands for the time just before until the end, so that what is settled no longer depends on the time.
    const before = graph.leaf("probe", 2);
    const atBefore = substituting(graph, new Map([[graph.time, before]]));
    const onEitherSide = (node: Node): Node => graph.binary("max", atBefore(node), atProbe(node));
    const settled = rewriting(graph, (node) => {
      if (!dependsOnTimeAlone(node)) return undefined;
      const [a, b] = node.args;
      if (node.op === "le") return onEitherSide(node);
      if (node.op === "lt") return graph.binary("min", atBefore(node), atProbe(node));
      if (node.op === "eq")
        return graph.mul(onEitherSide(graph.binary("le", a, b)), onEitherSide(graph.binary("le", b, a)));
      return node.op === "floor" || node.op === "lookup" ? atProbe(node) : undefined;
    });
    const mirrored = graph.sub(graph.time, graph.sub(this.probe, graph.time));
    return substituting(graph, new Map([[before, graph.binary("max", graph.zero, mirrored)]]))(settled(value));
  }

  /** The switch flips when `argument` rises to `ceiling` or falls to `ground`. */
  private watch(flip: Node, argument: Node, ceiling: Node, ground: Node): void {
    const { graph } = this;
    const slope = this.slopeOf(argument);
    if (variesWith(slope, VARIES.time)) {
      this.curved.set(flip, argument);
      return;
    }
    const level = graph.select(graph.binary("lt", graph.zero, slope), ceiling, ground);
    const time = graph.select(slope, graph.div(graph.sub(level, this.atZero(argument)), slope), this.never);
    // Rounding may put the flip a hair before the probe although the switch has not moved yet.
    this.stops.add(graph.binary("max", time, this.probe));
  }

  /** Stops at `time`, and again after each `period`. Gives 1 at such a stop, else 0. */
  occurrence(time: Node, period: Node | undefined): Node {
    const { graph, never } = this;
    const countBy = (probe: Node): Node =>
      period
        ? graph.binary(
            "max",
            graph.zero,
            graph.add(graph.unary("floor", graph.div(graph.sub(probe, time), period)), graph.one),
          )
        : graph.binary("le", time, probe);
    const count = countBy(this.probe);
    const next = period
      ? graph.binary("max", graph.add(time, graph.mul(count, period)), this.probe)
      : graph.select(count, never, time);
    this.stops.add(
      period ? graph.select(graph.binary("lt", graph.zero, period), next, graph.constant(Number.NaN)) : next,
    );
    return graph.binary("lt", countBy(graph.leaf("probe", 1)), count);
  }

  nextStop(): Node {
    return [...this.stops].reduce((earliest, stop) => this.graph.binary("min", earliest, stop), this.never);
  }

  /** Whether a curved switch has flipped by `t`, and a stretch of time too short for one to flip there and back. */
  curvedWatch(): Node[] {
    const { graph } = this;
    if (this.curved.size === 0) return [];
    const size = (node: Node): Node => graph.unary("abs", node);
    const flips = [...this.curved.keys()].map((flip) => size(graph.sub(flip, this.atProbe(flip))));
    const spans = [...this.curved.values()].map((argument) => {
      const slope = this.slopeOf(argument);
      const bend = graph.add(size(this.slopeOf(slope)), graph.constant(1e-30));
      return graph.add(graph.div(size(slope), bend), graph.unary("sqrt", graph.div(size(argument), bend)));
    });
    return [graph.sum(flips), spans.reduce((a, b) => graph.binary("min", a, b))];
  }
}
