import type { SteadySystem } from "../model/steady.js";
import { along, byStates } from "../symbolic/derivative.js";
import type { Graph } from "../symbolic/graph.js";
import type { Node } from "../symbolic/node.js";
import { inOrder, type KernelSource, ModuleWriter } from "./writer.js";

/**
 * Its outputs are the rates, the initial values and the disease-free start, each followed by its derivatives in the
 * varied parameters, then the entries of the Jacobian that are not always zero.
 */
export interface FieldSource extends KernelSource {
  size: number;
  entries: [row: number, column: number][];
}

/** `inputs` is NaN for a parameter that follows its definition; each list in `varied` moves as one. */
export function fieldSource(
  graph: Graph,
  { rates, initial, diseaseFreeStart }: SteadySystem,
  inputs: Float64Array,
  varied: readonly (readonly number[])[],
): FieldSource {
  const given = new Set(varied.flat());
  const slopes = varied.map((numbers) => {
    const moving = new Set(numbers);
    return along(graph, ({ op, value }) => {
      if (op !== "parameter") return undefined;
      if (moving.has(value)) return graph.one;
      // A derived parameter that was given a value no longer follows its definition.
      return given.has(value) || !Number.isNaN(inputs[value]) ? graph.zero : undefined;
    });
  });
  const withSlopes = (nodes: readonly Node[]): Node[] => [...nodes, ...slopes.flatMap((slope) => nodes.map(slope))];
  const jacobian = rates.map(byStates(graph, [...rates.keys()]));
  const outputs = [rates, initial, diseaseFreeStart].flatMap(withSlopes);
  const writer = new ModuleWriter(graph, false, rates.length, {
    field: inOrder(outputs.concat(jacobian.flatMap((row) => [...row.values()]))),
  });
  writer.stage("prepare", "row");
  writer.program("field");
  const entries = jacobian.flatMap((row, i) => [...row.keys()].map((j): [number, number] => [i, j]));
  return { ...writer.finish("field.ts"), size: rates.length, entries };
}
