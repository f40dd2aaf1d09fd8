// Finds the first point of a branch that leaves another.
import { correct, isAdmissible, type Step } from "./corrector.js";
import { Face } from "./face.js";
import type { Finding } from "./locate.js";
import type { Invader } from "./spectrum.js";
import { chord, largest, moved, nullVector, submatrix, times, unitVector, type Vector } from "./vectors.js";

export interface Seed {
  face: Face;
  step: Step;
}

export interface Switch {
  type: "transcritical" | "pitchfork";
  direction: "forward" | "backward" | undefined;
  seeds: Seed[];
}

/** How far the rest of the state has moved at the first point of an invader's branch. */
const FIRST_SHIFT = 1e-5;
const MOST_ATTEMPTS = 8;
/** How far from a crossing the other branch is looked for: the shallower the angle, the nearer it has to be. */
const SIDESTEPS = [1e-3, 3e-5, 1e-6];

function parameterOf({ at }: Step): number {
  return at[at.length - 1];
}

/** The equilibrium on a wider face at which the invader is present in this amount of its critical mix. */
function settle(face: Face, origin: Vector, mix: Vector, amount: number): Step | undefined {
  const guess = moved(origin, amount, mix);
  const lead = unitVector(mix.length, mix.indexOf(largest(mix)));
  const roughScale = face.scaleAt(guess).map((size, k) => (guess[k] === 0 && k < face.free.length ? amount : size));
  const rough = correct(face, guess, lead, roughScale);
  if (!rough || !isAdmissible(face, rough.at)) return undefined;
  return correct(face, rough.at, lead, face.scaleAt(rough.at));
}

/** The branch on which an invader is present. It has no seeds where there is none, as in the closed SIR. */
export function switchToInvader(parent: Face, { variables }: Invader, finding: Finding & { rises: boolean }): Switch {
  const { region } = parent;
  const { typical, infectedCount } = region.space;
  const { at } = finding.reading;
  const none: Switch = { type: "transcritical", direction: "forward", seeds: [] };
  const critical = nullVector(parent.algebra, submatrix(parent.fieldAt(at).jacobian, variables));
  if (!critical) return none;

  const state = parent.stateOf(at);
  const zero = region.stayingZero(parent.zero.filter((k) => !variables.includes(k)));
  const example = state.map((x, k) => (parent.zero.includes(k) ? 1e-9 * typical[k] : x));
  const face = new Face(region, zero, example);
  const origin = face.unknownsOf(state, region.parametersOf(at));
  const mix = origin.map((_, position) => Math.abs(critical[variables.indexOf(face.free[position])] ?? 0));
  const shiftOf = (step: Step): number[] =>
    chord(origin, step.at, step.scale).filter((_, position) => !parent.zero.includes(face.free[position]));

  let amount = FIRST_SHIFT * largest(variables.map((k) => typical[k]));
  let found: { step: Step; amount: number } | undefined;
  for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
    const step = settle(face, origin, mix, amount);
    if (!step && found) break;
    const excess = step ? largest(shiftOf(step)) / FIRST_SHIFT : 1000;
    found = step && { step, amount };
    if (excess > 0.3 && excess < 3) break;
    amount /= Math.max(excess > 1 ? excess : Math.sqrt(excess), 1e-3);
  }
  const lean = found ? parameterOf(found.step) - parameterOf(finding.reading) : 0;
  // Equilibria that exist at one value of the parameter alone are no branch.
  if (!found || Math.abs(lean) <= 1e-14 * Math.abs(parameterOf(found.step))) return none;

  const seeds = [{ face, step: found.step }];
  const half = infectedCount === 0 ? settle(face, origin, mix, found.amount / 2) : undefined;
  const isPitchfork = half !== undefined && (parameterOf(half) - parameterOf(finding.reading)) / lean < 0.3;
  if (isPitchfork) return { type: "pitchfork", direction: undefined, seeds };
  return { type: "transcritical", direction: lean > 0 === finding.rises ? "forward" : "backward", seeds };
}

/** The other branch through a crossing. It is `forward` if it lies above the parent where that is less stable. */
export function switchAtCrossing(face: Face, { reading, rises, turns }: Finding & { cause: "crossing" }): Switch {
  const { at, scale, heading } = reading;
  // The rows are sized a little way off, since a row can vanish altogether at the crossing.
  const sizes = face.linearise(moved(at, SIDESTEPS[0], scale)).jacobian.map((row) => largest(times(row, scale)) || 1);
  const rows = face.linearise(at).jacobian.map((row, i) => times(row, scale).map((x) => x / sizes[i]));
  const aside = nullVector(face.algebra, [...rows, heading]);
  const stepAside = (length: number): Step[] => {
    const step = aside && correct(face, moved(at, length, times(aside, scale)), aside, scale);
    return step && isAdmissible(face, step.at) && largest(chord(at, step.at, scale)) < 0.05 ? [step] : [];
  };
  const pairs = SIDESTEPS.map((length) => [length, -length].flatMap(stepAside));
  const sides = pairs.find((pair) => pair.length === 2) ?? pairs.flat().slice(0, 1);
  const seeds = sides.map((step) => ({ face, step }));
  const leans = sides.map((step) => parameterOf(step) - parameterOf(reading));
  if (turns || leans[0] * leans[1] > 0) return { type: "pitchfork", direction: undefined, seeds };
  if (sides.length === 0) return { type: "transcritical", direction: undefined, seeds };

  const tangent = times(heading, scale);
  const onParent = moved(at, leans[0] / tangent[at.length - 1], tangent);
  const height = moved(sides[0].at, -1, onParent).reduce((sum, x) => sum + x, 0);
  return { type: "transcritical", direction: height * leans[0] > 0 === rises ? "forward" : "backward", seeds };
}
