import { betaQuantile, gammaQuantile } from "../stats/gamma-beta.js";
import { normalQuantile, truncatedNormalQuantile } from "../stats/normal.js";

export type DistributionName = "uniform" | "loguniform" | "triangular" | "normal" | "lognormal" | "beta" | "gamma";

/** A prior that has passed `checkPrior`. */
export interface Distribution {
  distribution: DistributionName;
  args: number[];
}

function quantileFunction({ distribution, args }: Distribution): (share: number) => number {
  const [a, b, c, d] = args;
  switch (distribution) {
    case "uniform":
      return (share) => Math.min(b, a + (b - a) * share);
    case "loguniform": {
      const [low, width] = [Math.log(a), Math.log(b) - Math.log(a)];
      return (share) => Math.max(a, Math.min(b, Math.exp(low + width * share)));
    }
    case "triangular": {
      const [width, left, right] = [c - a, (b - a) / (c - a), (c - b) / (c - a)];
      // 1 - sqrt(x) is taken as (1 - x)/(1 + sqrt(x)), which keeps its digits where the mode is at the lower bound.
      return (share) =>
        share < left
          ? a + width * Math.sqrt(share * left)
          : Math.min(c, a + (width * (left + share * right)) / (1 + Math.sqrt((1 - share) * right)));
    }
    case "normal":
      return args.length === 4 ? truncatedNormalQuantile(a, b, c, d) : (share) => a + b * normalQuantile(share);
    case "lognormal":
      return (share) => Math.exp(a + b * normalQuantile(share));
    case "beta":
      return betaQuantile(a, b);
    case "gamma": {
      const standard = gammaQuantile(a);
      return (share) => b * standard(share);
    }
  }
}

/** The value below which `share` of the distribution lies, for a share strictly between 0 and 1. */
export function quantile(distribution: Distribution, share: number): number {
  return quantileFunction(distribution)(share);
}

/** Replaces each share by its quantile. The two common priors have loops of their own, free of calls. */
export function toQuantiles(prior: Distribution, shares: Float64Array): void {
  const [a, b] = prior.args;
  if (prior.distribution === "uniform") {
    for (let row = 0; row < shares.length; row++) {
      shares[row] = Math.min(b, a + (b - a) * shares[row]);
    }
  } else if (prior.distribution === "normal" && prior.args.length === 2) {
    for (let row = 0; row < shares.length; row++) shares[row] = a + b * normalQuantile(shares[row]);
  } else {
    const invert = quantileFunction(prior);
    for (let row = 0; row < shares.length; row++) shares[row] = invert(shares[row]);
  }
}
