/** One varied parameter and its range, as given: `from` may exceed `to`. */
export interface VariedRange {
  name: string;
  from: number;
  to: number;
}

/** An equilibrium at one value of the varied parameters. */
export interface Location {
  /** The varied parameters, by name. */
  parameters: Record<string, number>;
  /** By compartment; null for a counter. */
  state: Record<string, number | null>;
  /** Null where the model has no R0. */
  R0: number | null;
}

export interface BranchPoint extends Location {
  stable: boolean;
  /** The largest real part among the Jacobian's eigenvalues, conserved totals aside. */
  stability: number;
  /** Present where that is zero within rounding, so that the point is neither stable nor unstable. */
  neutral?: true;
  /** The type of the bifurcation that lies at this point, if one does. */
  bifurcation?: BifurcationType;
}

/** A curve of equilibria, with its points in order along it. It may turn back at folds. */
export interface Branch {
  /** `equilibrium` in a model without an `infected` line. */
  kind: "disease-free" | "endemic" | "equilibrium";
  points: BranchPoint[];
}

/** `pitchfork` is a crossing of two branches at which one turns back, as symmetry brings about. */
export type BifurcationType = "transcritical" | "fold" | "hopf" | "pitchfork";

export interface Bifurcation extends Location {
  type: BifurcationType;
  /** Of a transcritical point where infection invades: `backward` if its branch starts where it could not invade. */
  direction?: "forward" | "backward";
  /** Of the oscillation that is born at a Hopf point. */
  period?: number;
  /** The position in `branches` of a branch that it lies on. */
  branch: number;
}

export interface CurvePoint extends Location {
  /** On a curve of Hopf points. */
  period?: number;
}

/** Bifurcations of one type in the plane of two parameters. On the disease-free branch, `transcritical` is R0 = 1. */
export interface BifurcationCurve {
  type: BifurcationType;
  /** The kind of the equilibria on it. */
  kind: Branch["kind"];
  points: CurvePoint[];
}

export interface BifurcationResult {
  model: string;
  /** One range or two. Branches and points run along the first. */
  vary: VariedRange[];
  /** With two ranges: the value at which the second parameter is held for the branches and points. */
  held?: Record<string, number>;
  /** What a diagram shows upwards: the sum of these compartments, which are the infected where the model has any. */
  shown: { label: string; compartments: string[] };
  branches: Branch[];
  /** By rising value of the first parameter. */
  points: Bifurcation[];
  /** Empty with one range. */
  curves: BifurcationCurve[];
  /** Searches that did not converge, and what was left out of the model. */
  warnings: string[];
}
