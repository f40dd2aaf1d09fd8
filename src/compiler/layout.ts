import type { Graph } from "../symbolic/graph.js";
import { dependsOnState, dotPairs, type Node, VARIES, variesWith } from "../symbolic/node.js";
import { containing, ordered } from "../symbolic/walk.js";

export const SLOT = 16;

/** The solver's own static data lies below this address. */
export const DATA_START = 65_536;

/** When a value is computed. Each stage stores in the frame what later ones need. */
export const STAGES = ["row", "segment", "clock", "timed", "state"] as const;
export type Stage = (typeof STAGES)[number];

/** A byte offset from the frame, from one of a program's two pointers, or from the start of memory. */
export interface Address {
  base: "memory" | "frame" | "state" | "out";
  offset: number;
}

export interface Output {
  node: Node;
  slot: number;
}

export interface DataBlock {
  address: number;
  bytes: Uint8Array;
}

/** Time and the two probes, as in assembly/trajectory/frame.ts. */
const FIXED_SLOTS = 3;

const COSTLY = new Set<Node["op"]>(["exp", "log", "log10", "sin", "cos", "tanh", "pow"]);

/**
 * Costly functions of the time that no varied parameter enters, such as `cos(2*pi*t/period)`, with what they are made
 * of. Cheap ones are left to each row, so that varying their parameters needs no other kernel.
 */
function sameInAllRows(nodes: readonly Node[], varied: ReadonlySet<number>): Set<Node> {
  const differs = containing(({ op, value }) => op === "parameter" && varied.has(value));
  const isOfTime = (node: Node): boolean => (node.varies & ~VARIES.row) === VARIES.time;
  return new Set(ordered(nodes.filter((node) => COSTLY.has(node.op) && isOfTime(node) && !differs(node))));
}

/** Says where each value of a kernel lives. Numbers are data, not code, so changing one recompiles nothing. */
export class Layout {
  readonly data: DataBlock[] = [];
  /** The frame's slot for each parameter that the kernel reads. */
  readonly inputSlots = new Map<number, number>();
  readonly hoisted: Record<Stage, Output[]> = { row: [], segment: [], clock: [], timed: [], state: [] };
  slotCount = FIXED_SLOTS;
  top = DATA_START;
  private readonly homes = new Map<Node, Address>();
  private readonly tables = new Map<number, number>();
  private readonly hot: ReadonlySet<Node>;
  private readonly shared: ReadonlySet<Node>;

  /**
   * `hotRoots` are evaluated at every time that is set. What only the others need of the time is left to them. Where
   * rows share their times, `varied` has the parameters in which they differ.
   */
  constructor(
    private readonly graph: Graph,
    private readonly isSingle: boolean,
    private readonly stateCount: number,
    roots: readonly Node[],
    hotRoots: readonly Node[],
    varied?: ReadonlySet<number>,
  ) {
    this.hot = new Set(ordered(hotRoots));
    this.shared = varied ? sameInAllRows([...this.hot], varied) : new Set();
    const parameters = ordered(roots).filter((node) => node.op === "parameter");
    for (const number of parameters.map(({ value }) => value).sort((a, b) => a - b)) {
      if (!this.inputSlots.has(number)) this.inputSlots.set(number, this.slotCount++);
    }
    let wanted = roots;
    for (const stage of [...STAGES].reverse()) {
      if (stage !== "state") wanted = this.hoisted[stage].map(({ node }) => node);
      this.hoistFrom(wanted, stage);
    }
  }

  private stageOf(node: Node): Stage {
    if (dependsOnState(node)) return "state";
    if (!variesWith(node, VARIES.time)) return variesWith(node, VARIES.segment) ? "segment" : "row";
    if (!this.hot.has(node)) return "state";
    return node.varies === VARIES.time || this.shared.has(node) ? "clock" : "timed";
  }

  private hoistFrom(roots: readonly Node[], stage: Stage): void {
    const isEarlier = (node: Node): boolean => node.args.length > 0 && this.stageOf(node) !== stage;
    const nodes = ordered(roots, isEarlier);
    // The weights of sums come first and in order, so that they form a matrix in memory.
    const weights = nodes.flatMap((node) => (node.op === "dot" && !isEarlier(node) ? dotPairs(node)[0] : []));
    for (const node of weights.concat(nodes)) {
      if (!isEarlier(node) || this.homes.has(node)) continue;
      this.hoisted[this.stageOf(node)].push({ node, slot: this.slotCount });
      this.homes.set(node, { base: "frame", offset: SLOT * this.slotCount++ });
    }
  }

  reserve(bytes: number): number {
    const address = this.top;
    this.top += Math.ceil(bytes / SLOT) * SLOT;
    return address;
  }

  place(values: Float64Array | Float32Array | Int32Array): number {
    const address = this.reserve(values.byteLength);
    this.data.push({ address, bytes: new Uint8Array(values.buffer) });
    return address;
  }

  inputAddress(number: number): Address {
    return { base: "frame", offset: SLOT * (this.inputSlots.get(number) as number) };
  }

  tableAddress(number: number): Address {
    let offset = this.tables.get(number);
    if (offset === undefined) {
      const { breaks, values } = this.graph.stepFunctions[number];
      offset = this.place(Float64Array.from([breaks.length].concat(breaks, values)));
      this.tables.set(number, offset);
    }
    return { base: "memory", offset };
  }

  /** True where a program of this stage loads the node instead of computing it. */
  isStored(node: Node, stage: Stage): boolean {
    return node.args.length === 0 || this.stageOf(node) !== stage;
  }

  addressOf(node: Node): Address {
    const home = this.homes.get(node);
    if (home) return home;
    switch (node.op) {
      case "constant": {
        const lanes = this.isSingle ? new Float32Array(4) : new Float64Array(2);
        const address: Address = { base: "memory", offset: this.place(lanes.fill(node.value)) };
        this.homes.set(node, address);
        return address;
      }
      case "parameter":
        return this.inputAddress(node.value);
      case "time":
        return { base: "frame", offset: 0 };
      case "probe":
        return { base: "frame", offset: SLOT * (1 + node.value) };
      case "state":
        return { base: "state", offset: SLOT * node.value };
      case "rate":
        return { base: "state", offset: SLOT * (this.stateCount + node.value) };
      default:
        throw new Error(`A kernel cannot read a "${node.op}" node.`);
    }
  }
}
