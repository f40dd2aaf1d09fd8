import { correct, isAdmissible, passesThrough, type Step } from "./corrector.js";
import { Critical } from "./critical.js";
import { type Diagram, type Event, type Start, startOf, type Traced } from "./diagram.js";
import { arrivalTest, isBoundless, vanishing } from "./ends.js";
import { Face } from "./face.js";
import type { Region } from "./space.js";
import { trace } from "./trace.js";
import { unitVector } from "./vectors.js";

export interface Curve {
  problem: Critical;
  steps: Step[];
}

export interface CurveTrouble extends Start {
  what: "unfollowed" | "stuck";
  type: string;
}

/** Looser than for a branch: near zero, the equation of a fold is lost in rounding sooner. */
const AT_REST = 1e-3;
/** A curve that stalls within this share of a range from its end has reached a degenerate edge. */
const NEAR_EDGE = 1e-3;
/** A curve of Hopf points whose frequency has fallen to this share ends on a fold: a Bogdanov-Takens point. */
const SLOWEST = 0.02;

/** The curves in the plane of two parameters that pass through the bifurcations of some diagrams. */
export class Plane {
  readonly curves: Curve[] = [];
  readonly troubles: CurveTrouble[] = [];

  constructor(
    private readonly region: Region,
    private readonly pause: () => Promise<void>,
  ) {}

  async grow({ branches }: Diagram): Promise<void> {
    for (const branch of branches) for (const event of branch.events) await this.follow(branch, event);
  }

  private isKnown({ face, type, invader }: Critical, { at }: Step): boolean {
    return this.curves.some(
      ({ problem, steps }) =>
        problem.type === type &&
        problem.invader.join() === invader.join() &&
        problem.face.free.join() === face.free.join() &&
        passesThrough(problem, steps, at),
    );
  }

  private async follow({ face: line, invaders }: Traced, event: Event): Promise<void> {
    if (event.cause === "jump") return;
    const start = startOf(line, event.reading);
    // What is absent only at this value of the held parameter is present on the curves, and another line finds them.
    if (this.region.stayingZero(line.zero).length < line.zero.length) return;
    if (event.cause === "crossing") {
      return this.giveUp(event.switched?.type ?? "transcritical", start);
    }
    const face = new Face(this.region, line.zero, start.state);
    const problem =
      event.cause === "invasion"
        ? new Critical(face, "transcritical", invaders[event.invader].variables)
        : new Critical(face, event.cause);
    const { type } = problem;
    const guess = face.unknownsOf(start.state, start.parameters);
    const held = unitVector(guess.length, guess.length - 1 - line.axes[0].column);
    const seed = correct(problem, guess, held, face.scaleAt(guess));
    if (!seed || !isAdmissible(problem, seed.at)) return this.giveUp(type, start);
    if (this.isKnown(problem, seed)) return;
    const { steps, ends } = await trace(problem, seed, { hasArrived: arrivalTest(face, AT_REST), pause: this.pause });
    // A seed can lie just beyond the end of a known curve.
    if (steps.some((step, k) => k % 16 === 8 && this.isKnown(problem, step))) return;
    if (steps.length > 1) this.curves.push({ problem, steps });
    for (const { why, step } of ends) {
      if (why !== "stuck" || this.endsByNature({ problem, steps }, step)) continue;
      this.troubles.push({ what: "stuck", type, ...startOf(face, step) });
    }
  }

  private giveUp(type: string, start: Start): void {
    if (!this.isNearEdge(start)) this.troubles.push({ what: "unfollowed", type, ...start });
  }

  private isNearEdge({ parameters }: Start): boolean {
    return this.region.axes.some(
      ({ low, high }, k) => Math.min(parameters[k] - low, high - parameters[k]) < NEAR_EDGE * (high - low),
    );
  }

  private endsByNature({ problem, steps }: Curve, end: Step): boolean {
    const { face } = problem;
    if (this.isNearEdge(startOf(face, end)) || vanishing(face, end, 0.02).length > 0 || isBoundless(face, end, 1e4))
      return true;
    const frequency = ({ at }: Step): number => problem.pairAt(at)?.im ?? 0;
    return problem.type === "hopf" && steps.some((step) => frequency(end) < SLOWEST * frequency(step));
  }
}
