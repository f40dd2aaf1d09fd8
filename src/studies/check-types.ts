import type { Overrides } from "../model/settings.js";

/** An expression for the terminal and for typesetting. */
export interface Formula {
  text: string;
  latex: string;
}

/** The right side of a compartment's equation, with its flows added up. */
export interface Equation extends Formula {
  compartment: string;
  /** The compartment's name in LaTeX. */
  symbol: string;
}

/** A named expression that varies with the compartments or with time, such as `N = S + I + R`. */
export interface Definition extends Formula {
  name: string;
  symbol: string;
}

export interface CheckOptions {
  set?: Overrides;
}

export interface CheckedParameter {
  name: string;
  /** With the overrides applied. */
  value: number;
  /** What it is computed from, unless it is a number of its own. */
  definition?: string;
  /** As in `uniform(0.1, 1)`. */
  prior?: string;
  /** The array of which it is an entry. */
  array?: string;
}

export interface CheckedEvent {
  time: number;
  every: number | null;
  /** The new value of each compartment that changes. */
  changes: Record<string, string>;
}

/** How a model file was read. */
export interface CheckResult {
  model: string;
  compartments: string[];
  infected: string[];
  parameters: CheckedParameter[];
  /** By compartment. */
  initial: Record<string, number>;
  /** The priors of initial values, by names such as `I(0)`. */
  initialPriors: Record<string, string>;
  until: number | null;
  /** Both are empty for a model too large to write out. */
  equations: Equation[];
  definitions: Definition[];
  /** The terms that count as new infections, and the compartment that each adds to. */
  newInfections: { compartment: string; term: string }[];
  /** Totals that the equations keep constant, as in `S + I + R`. */
  conserved: string[];
  /** Compartments on which nothing depends. */
  counters: string[];
  /** The values that `dfe` lines fix. */
  pinned: Record<string, number>;
  events: CheckedEvent[];
  dependsOnTime: boolean;
  /** What looks wrong, or was read by a rule of thumb. */
  notes: string[];
}
