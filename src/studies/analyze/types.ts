import type { Eigenvalue, REGIMES } from "../../engine/steady-types.js";
import type { Overrides } from "../../model/settings.js";
import type { Definition, Equation, Formula } from "../check-types.js";

export interface AnalyzeOptions {
  set?: Overrides;
  signal?: AbortSignal;
  /** Called when the work starts and when it ends. */
  onProgress?: (progress: { done: number; total: number }) => void;
}

export interface R0Formula extends Formula {
  /** What each name in `text` stands for that is not the model's own, such as `S_0` for `S(0)`. */
  symbols: Record<string, string>;
}

/** Rows and columns follow `infected`. */
export interface NextGenerationMatrices {
  F: number[][];
  V: number[][];
  /** The same entries as formulas, where there are few enough to read. */
  formulas: { F: Formula[][]; V: Formula[][] } | null;
}

export interface DiseaseFreePoint {
  /** By compartment; null for a counter. */
  state: Record<string, number | null>;
  /** For each uninfected compartment whose value has a closed form. `symbol` is its name in LaTeX. */
  formulas: Record<string, Formula & { symbol: string }>;
  /** As in the formula of R0. */
  symbols: Record<string, string>;
}

export interface AnalyzedEquilibrium {
  kind: "disease-free" | "endemic";
  /** By compartment; null for a counter. */
  state: Record<string, number | null>;
  /** Null where the largest real part is zero within rounding, so that the eigenvalues do not decide. */
  stable: boolean | null;
  /** In words, as in "stable spiral, with period 108.46". */
  verdict: string;
  /** Of the oscillation that the verdict speaks of. */
  period: number | null;
  /** By falling real part, without counters and conserved totals. */
  eigenvalues: Eigenvalue[];
}

export interface AnalyzeResult {
  model: string;
  compartments: string[];
  infected: string[];
  /** Null where it does not apply; `whyNoR0` then has the reason and the mend. */
  R0: number | null;
  whyNoR0: string | null;
  /** Null where there is no closed form. Its text evaluates to R0 in mathjs, with `parameters` as the scope. */
  formula: R0Formula | null;
  /** d ln R0 / d ln p, or null where R0 has no derivative in p. Initial values are listed where they matter. */
  elasticities: Record<string, number | null>;
  /** The same, for scaling all entries of an array together. */
  arrayElasticities: Record<string, number | null>;
  /** The value of every parameter, and of every other name in the formulas. */
  parameters: Record<string, number>;
  nextGeneration: NextGenerationMatrices | null;
  diseaseFree: DiseaseFreePoint | null;
  /** Disease-free first, then by rising number infected. */
  equilibria: AnalyzedEquilibrium[];
  /** False where the search for equilibria did not converge, so that the list may lack some. */
  converged: boolean;
  regime: (typeof REGIMES)[number] | null;
  /** What stability leaves aside: totals such as `S + I + R`, and compartments on which nothing depends. */
  conserved: string[];
  counters: string[];
  /** Both are empty for a model too large to write out. */
  equations: Equation[];
  definitions: Definition[];
  /** What the reader must know to trust the rest. */
  notes: string[];
}
