import { InputError } from "../common/errors.js";
import { readArray, readSeries } from "../language/data.js";
import type { Call, Expression } from "../language/syntax.js";
import type { Graph } from "../symbolic/graph.js";
import type { Node } from "../symbolic/node.js";
import type { Entry } from "./entries.js";
import type { IndexRange, Indices } from "./indices.js";
import { expectArguments } from "./translate.js";

/** Gives a data file's bytes, and its path for messages. */
export type DataReader = (name: string, call: Call) => { bytes: Uint8Array; file: string };

interface Position {
  index: string;
  size: number;
  offset: number;
}

/** Numbers that a model takes from files and lists. */
export class ModelData {
  private readonly tables = new Map<Call, Float64Array>();
  private readonly series = new Map<Call, Node>();

  constructor(
    private readonly graph: Graph,
    private readonly indices: Indices,
    private readonly reader: DataReader,
  ) {}

  private read(call: Call): ReturnType<DataReader> {
    const usage = `${call.name}("file.csv")`;
    expectArguments(call, 1, usage);
    const [name] = call.args;
    if (name.kind !== "text") throw new InputError("A file name in quotes is expected.", `Write ${usage}.`, name.place);
    return this.reader(name.value, call);
  }

  /** Where an entry lies along each index of its line. */
  private positionsOf(entry: Entry | undefined, { place }: Expression): Position[] {
    const free = entry ? this.indices.freeInAll(entry.line.target.indices) : [];
    if (!entry || free.length === 0) {
      throw new InputError(
        "A table or list needs a name with indices to fill.",
        'Write it as in N[a] = [100, 250, 80] or C[a,b] = table("contacts.csv").',
        place,
      );
    }
    return free.map((index) => ({
      index,
      size: this.indices.sizeOf(index),
      offset: (entry.binding.get(index) as number) - (this.indices.ranges.get(index) as IndexRange).from,
    }));
  }

  tableCell(call: Call, entry: Entry | undefined): Node {
    const positions = this.positionsOf(entry, call);
    let table = this.tables.get(call);
    if (!table) {
      const { bytes, file } = this.read(call);
      const shape = positions.map(({ size }) => size);
      table = readArray(bytes, file, shape, call.place);
      this.tables.set(call, table);
    }
    return this.graph.constant(table[positions.reduce((cell, { size, offset }) => cell * size + offset, 0)]);
  }

  listItem(list: Expression, entry: Entry | undefined): Expression {
    const item = this.positionsOf(entry, list).reduce((outer, { index, size, offset }) => {
      if (outer.kind === "list" && outer.items.length === size) return outer.items[offset];
      const found = outer.kind === "list" ? `this list has ${outer.items.length}` : "this is a single value";
      throw new InputError(
        `The index "${index}" needs a list of ${size} entries, but ${found}.`,
        "Give one entry for each stratum. With two indices, write a list of rows: [[1, 2], [3, 4]].",
        outer.place,
      );
    }, list);
    if (item.kind !== "list") return item;
    throw new InputError(
      "This list has more levels than its name has indices.",
      "Add an index, or drop a level.",
      item.place,
    );
  }

  /** `series(…)` or `steps(…)` as a function of time. */
  timeSeries(call: Call): Node {
    let node = this.series.get(call);
    if (!node) {
      const { bytes, file } = this.read(call);
      const { times, values } = readSeries(bytes, file, call.place);
      node = this.interpolate(times, values, call.name === "series");
      this.series.set(call, node);
    }
    return node;
  }

  private interpolate(breaks: number[], values: number[], isLinear: boolean): Node {
    const { graph } = this;
    const piecewise = (before: number, pieces: number[]): Node =>
      graph.lookup({ breaks, values: [before].concat(pieces) }, graph.time);
    const level = piecewise(values[0], values);
    if (!isLinear) return level;
    const slopes = values.map((value, k) =>
      k + 1 < values.length ? (values[k + 1] - value) / (breaks[k + 1] - breaks[k]) : 0,
    );
    return graph.add(level, graph.mul(piecewise(0, slopes), graph.sub(graph.time, piecewise(0, breaks))));
  }
}
