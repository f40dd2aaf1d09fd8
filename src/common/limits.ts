/** Bounds on input, well above real use. docs/limits.md lists them. */
export const LIMITS = {
  modelFileBytes: 2 ** 20,
  dataFileBytes: 2 ** 26,
  /** Cells of a file read by `table()` or `series()`. */
  dataFileCells: 2_000_000,
  tableLineLength: 4_000_000,
  nesting: 100,
  /** Operators on one path through an expression. Long sums are regrouped to stay below it. */
  expressionDepth: 1000,
  compartments: 2000,
  /** Entries of all arrays together. */
  parameters: 1_000_000,
  /** Operations in a model's expressions and their derivatives, with strata written out. */
  operations: 12_000_000,
  /** Terms of all sums over strata together. */
  summedTerms: 4_000_000,
  points: 1e12,
  workers: 1024,
  slurmTasks: 10_000,
  /** Of the `sobol` design. Sobol indices take two dimensions for each parameter. */
  sobolPoints: 2 ** 32,
  sobolDimensions: 1024,
  /** Shapes of a beta or gamma prior. */
  priorShape: 1e9,
  morrisLevels: 100,
  /** Numbers that `simulate` gives, or that PRCC ranks: both are held in memory. */
  heldValues: 5e7,
  /** Output times by compartments, in one trajectory of `simulate`. */
  pathValues: 1e7,
  /** The same, where an ensemble's bands are wanted. */
  bandValues: 250_000,
  /** Steps of one row at a fixed `--dt`. */
  fixedSteps: 1e8,
  /** The same in f32. */
  singleSteps: 1e6,
  /** Steps of one row where the solver picks them. */
  adaptiveSteps: 500_000,
  /** Compartments in `bifurcate`, counters aside: each step costs their cube. */
  branchCompartments: 300,
  /** Steps along one branch or curve, in each direction. */
  branchSteps: 20_000,
  /** Branches along one parameter. */
  branches: 200,
  /** Switches and events in one row. */
  stops: 1_000_000,
  /** The size of an HTML report. */
  reportBytes: 2_900_000,
} as const;
