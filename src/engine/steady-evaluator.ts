import { SteadyKernel } from "../kernel/steady.js";
import type { SteadyPlan } from "./steady-plan.js";
import type { SteadyColumns } from "./steady-types.js";
import type { Points } from "./types.js";

/** Gives a plan's quantities at any points. It loads neither the model nor the compiler. */
export class SteadyEvaluator {
  private readonly kernel: SteadyKernel;

  constructor(plan: SteadyPlan) {
    this.kernel = new SteadyKernel(plan);
  }

  evaluate({ columns, count }: Points): SteadyColumns {
    return this.kernel.solve(columns, count);
  }
}
