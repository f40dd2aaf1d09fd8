/** A number that the steady kernel gives for each row. */
export type SteadyQuantity =
  | { kind: "R0" | "growth" | "stability" | "regime" }
  | { kind: "threshold"; inputs: readonly number[] }
  | { kind: "equilibrium"; compartment: number };

/** The `regime` column holds positions in this list. */
export const REGIMES = ["disease-free", "endemic", "bistable", "oscillating", "outbreak"] as const;

export interface Eigenvalue {
  re: number;
  im: number;
}

export interface Equilibrium {
  kind: "disease-free" | "endemic";
  /** By compartment. NaN for a counter. */
  state: Float64Array;
  /** By falling real part, without counters, conserved totals and the directions along a continuum. */
  eigenvalues: Eigenvalue[];
}

/** All that the steady kernel knows of one point in parameter space. */
export interface SteadyPoint {
  /** The status of the disease-free state; it is `undefined` where that is a failure or nobody can be infected. */
  diseaseFreeStatus: number;
  diseaseFree: Float64Array | undefined;
  R0Status: number;
  R0: number;
  /** Rows and columns in the order of the model's infected compartments. */
  F: number[][];
  V: number[][];
  /** `no-convergence` where the list may lack some. */
  equilibriaStatus: number;
  /** Disease-free first, then by rising number infected. */
  equilibria: Equilibrium[];
  /** A position in REGIMES, or NaN. */
  regime: number;
  /** A basis of the conserved totals, as weights by compartment. */
  conserved: Float64Array[];
}
