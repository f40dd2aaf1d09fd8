import { countText } from "../common/count-text.js";
import { InputError } from "../common/errors.js";
import { LIMITS } from "../common/limits.js";
import type { Reference, Statement } from "../language/syntax.js";
import { checkRank, compareSubscripts } from "./entries.js";
import { entryName } from "./indices.js";
import { linesOf } from "./statements.js";
import type { Subscripts } from "./subscripts.js";

/**
 * The subscripts of each compartment, in order. An equation or an end of a flow declares compartments; a neighbour
 * such as `S[a+1]` does not.
 */
export function declareStrata(statements: readonly Statement[], subscripts: Subscripts): Map<string, number[][]> {
  const { indices } = subscripts;
  const targets = statements.flatMap((line) => {
    if (line.kind === "flow") return [line.from ?? [], line.to ?? []].flat();
    return line.kind === "equation" ? [line.target] : [];
  });
  const strata = new Map<string, number[][]>(targets.map(({ name }) => [name, []]));
  const isDirect = (target: Reference): boolean =>
    target.indices.every((at) => subscripts.isFixed(at) || indices.bare(at));
  const declaredDirectly = new Set(targets.filter(isDirect).map(({ name }) => name));
  // `X[k](0) = …` covers strata that only a neighbour reaches, such as the last of a chain.
  const started = linesOf(statements, "initial")
    .map(({ target }) => target)
    .filter((target) => strata.has(target.name) && target.indices.length > 0)
    .filter((target) => target.indices.every((at) => indices.bare(at)));

  const seen = new Set<string>();
  for (const target of [...targets, ...started]) {
    subscripts.refuseIndexName(target);
    const own = strata.get(target.name) as number[][];
    if (own.length > 0) checkRank(target, own[0].length);
    if (!isDirect(target) && declaredDirectly.has(target.name)) continue;
    const free = indices.freeInAll(target.indices);
    indices.limit(free, LIMITS.compartments, "compartments", target);
    for (const binding of indices.bindings(free)) {
      const stratum = subscripts.of(target, binding);
      const name = entryName(target.name, stratum);
      if (!seen.has(name)) own.push(stratum);
      seen.add(name);
    }
    if (seen.size > LIMITS.compartments) {
      const most = countText(LIMITS.compartments);
      throw new InputError(`The model has more than ${most} compartments.`, "Use fewer strata.", target.place);
    }
  }
  for (const target of targets) subscripts.refuseStray(target, 1);
  for (const own of strata.values()) own.sort(compareSubscripts);
  return strata;
}
