/** A row's status by its code. assembly/status.ts holds the same codes, and run directories store the words. */
export const STATUS_NAMES = [
  "ok",
  "negative",
  "diverged",
  "too-many-steps",
  "undefined",
  "no-equilibrium",
  "extinct",
  "imported",
  "relapse",
  "singular",
  "negative-rate",
  "no-threshold",
  "no-convergence",
] as const;

export type StatusName = (typeof STATUS_NAMES)[number];

export const STATUS = Object.fromEntries(STATUS_NAMES.map((name, code) => [name, code])) as Record<StatusName, number>;

/** `negative` is a warning: the row keeps its values. */
export function isFailure(code: number): boolean {
  return code > STATUS.negative;
}

/** The reason behind each status, and its mend. */
export const STATUS_ADVICE: Record<Exclude<StatusName, "ok">, string> = {
  negative:
    "A compartment went below zero; the values are kept. Check that each outflow stops when its source is empty.",
  diverged: "The solution blew up or stopped being a number. With --dt, try a smaller step, or leave --dt out.",
  "too-many-steps":
    "The row used up its budget of steps. Try --solver auto, a larger --rtol, or a smooth form of any if() on a compartment.",
  undefined: "The value is not a finite number, as after a division by zero, or its time lies outside the run.",
  "no-equilibrium":
    "The population reaches no steady state. Check births and deaths, or fix the disease-free values with a line such as: dfe S = 1000",
  extinct:
    "Without disease the population dies out. Check births and initial values, or fix the disease-free values with a line such as: dfe S = 1000",
  imported:
    "Infection is imported, so there is no disease-free state and no R0. Set the rate of import to 0 with --set.",
  relapse:
    "A compartment that is not listed as infected relapses into infection, so R0 does not apply. Add it to the infected line.",
  singular:
    "V is singular or unstable: some infected never leave, or they multiply without new infections. Give each infected compartment a way out, or mark infected births and shedding with new(…).",
  "negative-rate":
    "A rate of infection or transition is negative at the disease-free state, so R0 does not apply. Check signs and ranges, or mark the new infections with new(…).",
  "no-threshold":
    "No value of that parameter was found at which R0 is 1. Sweep the parameter to see how R0 follows it.",
  "no-convergence": "The search for equilibria did not converge, so some may be missing. Run analyze at that point.",
};
