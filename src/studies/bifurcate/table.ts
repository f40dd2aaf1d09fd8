import { type Table, tableOf } from "../../store/rows.js";
import type { BifurcationResult, Location } from "./types.js";

interface Row extends Location {
  branch: number;
  kind: string;
  stable?: boolean;
  stability?: number;
  bifurcation?: string;
  period?: number;
}

/** One row for each point of each branch. The curves of a plane follow, numbered on, with their type as `kind`. */
export function branchTable({ vary, branches, curves }: BifurcationResult, compartments: readonly string[]): Table {
  const rows: Row[] = [
    ...branches.flatMap(({ kind, points }, branch) => points.map((point) => ({ branch, kind, ...point }))),
    ...curves.flatMap(({ type, points }, k) =>
      points.map((point) => ({ branch: branches.length + k, kind: type, ...point })),
    ),
  ];
  const taken = new Set([...vary.map(({ name }) => name), ...compartments]);
  // The model's own names win, as they do in its expressions.
  const own = (name: string): string => (taken.has(name) ? `${name}()` : name);
  const numbers = (name: string, of: (row: Row) => number | null | undefined) =>
    [name, rows.map((row) => of(row) ?? Number.NaN)] as const;
  return tableOf([
    numbers(own("branch"), ({ branch }) => branch),
    [own("kind"), rows.map(({ kind }) => kind)],
    ...vary.map(({ name }) => numbers(name, ({ parameters }) => parameters[name])),
    ...compartments.map((name) => numbers(name, ({ state }) => state[name])),
    numbers(own("R0"), ({ R0 }) => R0),
    [own("stable"), rows.map(({ stable }) => String(stable ?? ""))],
    numbers(own("stability"), ({ stability }) => stability),
    [own("bifurcation"), rows.map(({ bifurcation }) => bifurcation ?? "")],
    ...(vary.length > 1 ? [numbers(own("period"), ({ period }) => period)] : []),
  ]);
}
