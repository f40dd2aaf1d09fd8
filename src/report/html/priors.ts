import { countText } from "../../common/count-text.js";
import type { Sampling } from "../../design/draws.js";
import { priorText } from "../../design/priors.js";
import { paragraph, section, table } from "./blocks.js";
import type { Markup } from "./markup.js";

/** What was drawn, and how. With `--spread` neither the model nor the command shows the bounds. */
export function priorSection(sampling: Sampling | undefined): Markup[] {
  if (!sampling) return [];
  const { kind, n, seed, factors } = sampling;
  const rows = factors.map((factor) => [factor.name, priorText(factor)]);
  const design = paragraph(`The ${kind} design, with n = ${countText(n)} and the seed ${seed}.`);
  return section("Priors", design, table(["parameter", "prior"], rows, 2));
}
