import { isFailure, STATUS, STATUS_ADVICE } from "../../kernel/status.js";
import type { System } from "../../model/system.js";
import { VARIES, variesWith } from "../../symbolic/node.js";
import { leavesOf } from "../../symbolic/walk.js";
import { obstacleToR0 } from "../analyze/obstacle.js";
import { startOf, type Trouble } from "./diagram.js";
import type { Variation } from "./ranges.js";
import type { Search, Survey } from "./survey.js";
import type { Vector } from "./vectors.js";

const TROUBLES: Record<Trouble["what"], (where: string) => string> = {
  unfollowed: (where) =>
    `An equilibrium at ${where} could not be followed: it may be one of a continuum. Its branch may be missing.`,
  stuck: (where) =>
    `A branch could not be followed beyond ${where}: the search did not converge, as where a rate jumps. It may go on.`,
  boundless: (where) => `A branch grows without bound near ${where}.`,
  extinct: (where) => `The population dies out at ${where}, where a branch ends.`,
  negative: (where) => `A branch ends at ${where}, beyond which a compartment would be negative.`,
  "too-many": () => "There are too many branches, and some were left out. Narrow the range.",
};

const NO_BRANCH = ", as where an epidemic burns out or one strain replaces another";

/** What the model has that its equilibria do not see. */
export function modelWarnings({ rates, initial, events, pinned }: System, { ranges, varied }: Variation): string[] {
  const used = new Set(leavesOf([...rates, ...initial, ...pinned.values()], "parameter"));
  const idle = ranges.filter((_, column) => !varied[column].some((number) => used.has(number)));
  return [
    rates.some((rate) => variesWith(rate, VARIES.time))
      ? "The model depends on t. These are the equilibria of its rates at t = 0, which the model itself need not reach."
      : [],
    events.length > 0 ? "The model's events are left out." : [],
    idle.map(({ name }) => `No rate or initial value depends on ${name}, so nothing changes along it.`),
  ].flat();
}

/** Every way in which the result may be incomplete. */
export function searchWarnings(system: System, { searches, diagram, plane }: Survey, { axes }: Variation): string[] {
  const placeOf = (parameters: Vector, count = 1): string =>
    axes
      .slice(0, count)
      .map(({ name, column }) => `${name} = ${Number(parameters[column].toPrecision(6))}`)
      .join(", ");
  const failures = (
    what: string,
    hasFailed: (search: Search) => boolean,
    advice: (first: Search) => string | null,
  ): string[] => {
    const failed = searches.filter(hasFailed);
    if (failed.length === 0) return [];
    const where = `${failed.length} of ${searches.length} values tried, such as ${placeOf(failed[0].parameters)}`;
    return [`${what} at ${where}. ${advice(failed[0])}`];
  };
  const lacksR0 = ({ point }: Search): boolean => system.infected.length > 0 && isFailure(point.R0Status);
  const isUnsure = ({ point }: Search): boolean => point.equilibriaStatus === STATUS["no-convergence"];
  const firstOfKind = <Kind>(all: readonly Kind[], kindOf: (one: Kind) => string): Kind[] =>
    all.filter((one, k) => all.findIndex((other) => kindOf(other) === kindOf(one)) === k);
  const troubles = firstOfKind(diagram.troubles, ({ what, parameters }) =>
    what === "unfollowed" || what === "too-many" ? what : what + placeOf(parameters),
  );
  const events = diagram.branches.flatMap(({ face, events }) =>
    events.flatMap(({ cause, switched, reading }) => {
      const where = placeOf(startOf(face, reading).parameters);
      if (cause === "jump")
        return `Stability changes near ${where}, but no bifurcation was located: a rate may have a corner there.`;
      return switched?.seeds.length === 0
        ? `No branch was found to leave the ${switched.type} point at ${where}${cause === "invasion" ? NO_BRANCH : ""}.`
        : [];
    }),
  );
  const curves = firstOfKind(plane?.troubles ?? [], ({ what, type }) => what + type).map(
    ({ what, type, parameters }) =>
      `A curve of ${type === "hopf" ? "Hopf" : type} points could not be followed ${what === "stuck" ? "beyond" : "from"} ${placeOf(parameters, 2)}. Part of it may be missing.`,
  );
  return [
    ...new Set([
      ...failures("There is no R0", lacksR0, ({ point }) => obstacleToR0(system, point.R0Status)),
      ...failures("Branches may be missing", isUnsure, () => STATUS_ADVICE["no-convergence"]),
      ...troubles.map(({ what, parameters }) => TROUBLES[what](placeOf(parameters))),
      ...events,
      ...curves,
    ]),
  ];
}
