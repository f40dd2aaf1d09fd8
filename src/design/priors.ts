import { InputError } from "../common/errors.js";
import { LIMITS } from "../common/limits.js";
import { didYouMean } from "../common/suggest.js";
import type { Model, Parameter, Prior } from "../model/model.js";
import { type Distribution, type DistributionName, quantile } from "./distributions.js";

/** The arguments of each way to write a distribution. */
const FORMS: Record<DistributionName, string[][]> = {
  uniform: [["a", "b"]],
  loguniform: [["a", "b"]],
  triangular: [["a", "mode", "b"]],
  normal: [
    ["mean", "sd"],
    ["mean", "sd", "low", "high"],
  ],
  lognormal: [["meanlog", "sdlog"]],
  beta: [["a", "b"]],
  gamma: [["shape", "scale"]],
};

const short = (value: number | string) =>
  typeof value === "string"
    ? value
    : Math.abs(value) >= Number.MAX_VALUE
      ? `${value < 0 ? "-" : ""}inf`
      : String(Number(value.toPrecision(6)));

/** A distribution as it is written: `uniform(0.1, 1)`. */
export function priorText({
  distribution,
  args,
}: {
  distribution: string;
  args: readonly (number | string)[];
}): string {
  return `${distribution}(${args.map(short).join(", ")})`;
}

const formsOf = (distribution: DistributionName) =>
  FORMS[distribution].map((args) => priorText({ distribution, args }));

type Fault = [problem: string, mend: string] | undefined;

/** What is wrong with the arguments, given that there are the right number of them. */
function findFault({ distribution, args }: Distribution): Fault {
  const write = (...mended: number[]) => `Write ${priorText({ distribution, args: mended })}.`;
  const ordered = (low: number, high: number, mended: number[]): Fault => {
    if (low === high) return ["has equal bounds", "Widen them, or fix the value with --set."];
    return low > high ? ["has its bounds reversed", write(...mended)] : undefined;
  };
  const positive = (at: number): Fault => {
    if (args[at] > 0) return undefined;
    const mend = args[at] < 0 ? write(...args.with(at, -args[at])) : "Raise it, or fix the value with --set.";
    return [`needs its ${FORMS[distribution][0][at]} above 0`, mend];
  };
  const moderate = (shape: number): Fault =>
    shape > LIMITS.priorShape
      ? [`has a shape above ${LIMITS.priorShape.toExponential()}`, "Use normal(mean, sd), which it then equals."]
      : undefined;
  const [a, b, c, d] = args;
  switch (distribution) {
    case "uniform":
      return ordered(a, b, [b, a]);
    case "loguniform":
      if (a > 0 && b > 0) return ordered(a, b, [b, a]);
      return ["needs both bounds above 0", "Give the values, not their logarithms: loguniform(1e-4, 0.1)."];
    case "triangular": {
      const sorted = args.toSorted((x, y) => x - y);
      if (a < c && (b < a || b > c))
        return ["has its mode outside its bounds", `The mode is second. ${write(...sorted)}`];
      return ordered(a, c, sorted);
    }
    case "normal":
      return positive(1) ?? (args.length === 4 ? ordered(c, d, [a, b, d, c]) : undefined);
    case "lognormal":
      return positive(1);
    case "beta":
      return positive(0) ?? positive(1) ?? moderate(Math.max(a, b));
    case "gamma":
      return positive(0) ?? positive(1) ?? moderate(a);
  }
}

/** The prior of the parameter `name` as a distribution, or an InputError with the mend. */
export function checkPrior(prior: Prior, name: string): Distribution {
  if (typeof prior?.distribution !== "string" || !Array.isArray(prior.args)) {
    throw new InputError(`The prior of ${name} is not a distribution.`, 'Write it as in "uniform(0.1, 1)".');
  }
  const known = Object.keys(FORMS) as DistributionName[];
  const distribution = known.find((candidate) => candidate === prior.distribution.toLowerCase());
  if (!distribution) {
    const mend = [didYouMean(prior.distribution, known), `There are ${known.flatMap(formsOf).join(", ")}.`];
    const problem = `The prior of ${name} names an unknown distribution, "${prior.distribution}".`;
    throw new InputError(problem, mend.join(" ").trim(), prior.place);
  }
  // An open bound becomes the largest double, which JSON can hold.
  const args = prior.args.map((value, at) =>
    distribution === "normal" && at >= 2 && Math.abs(value) === Infinity ? Math.sign(value) * Number.MAX_VALUE : value,
  );
  const usage = `Write ${formsOf(distribution).join(" or ")}.`;
  if (!args.every(Number.isFinite)) {
    throw new InputError(`The prior of ${name} has an argument that is not a finite number.`, usage, prior.place);
  }
  const checked = { distribution, args };
  const fault: Fault = FORMS[distribution].some((form) => form.length === args.length)
    ? findFault(checked)
    : [`has ${args.length} argument${args.length === 1 ? "" : "s"}`, usage];
  if (fault) throw new InputError(`The prior of ${name}, ${priorText(checked)}, ${fault[0]}.`, fault[1], prior.place);
  if (![2 ** -53, 1 - 2 ** -53].every((share) => Number.isFinite(quantile(checked, share)))) {
    const mend = distribution === "lognormal" ? "Its arguments are the mean and sd of the logarithm." : "Narrow it.";
    throw new InputError(`The prior of ${name}, ${priorText(checked)}, reaches beyond 1e308.`, mend, prior.place);
  }
  return checked;
}

/** A warning where `draws` draws have a real chance to turn a parameter of an ODE negative that is not so in the file. */
export function negativePriorWarning(
  model: Model,
  parameter: Parameter,
  prior: Distribution & { name: string },
  draws: number,
): string | undefined {
  const keepsSign = parameter.value > 0 || (parameter.value === 0 && model.infected.length > 0);
  if (model.compartments.length === 0 || !keepsSign) return undefined;
  if (quantile(prior, Math.min(1e-7, 0.01 / draws)) >= 0) return undefined;
  const { name, distribution, args } = prior;
  const start = `The prior of ${name}, ${priorText(prior)}, can make it negative.`;
  const [first, second, , high = Number((Math.max(first, 0) + 10 * second).toPrecision(2))] = args;
  const truncated = distribution === "normal" ? [first, second, 0, high] : args.map((value) => Math.max(0, value));
  if (truncated[truncated.length - 1] <= 0) return `${start} Check its signs.`;
  return `${start} If it is a rate or a size, truncate it: ${name} ~ ${priorText({ distribution, args: truncated })}`;
}
