import { LIMITS } from "../../common/limits.js";
import { isWithin } from "./axis.js";
import { correct, isAdmissible, passesThrough, type Step } from "./corrector.js";
import { arrivalTest, isBoundless, isWall, vanishing } from "./ends.js";
import { type Face, faceOf } from "./face.js";
import { type Finding, findingsAtEdge, findingsBetween } from "./locate.js";
import { refine } from "./refine.js";
import type { Region } from "./space.js";
import { type Invader, invadersOf, type Reading, read } from "./spectrum.js";
import { type Seed, type Switch, switchAtCrossing, switchToInvader } from "./switching.js";
import { type Path, trace } from "./trace.js";
import { distance, unitVector, type Vector } from "./vectors.js";

/** An equilibrium, by variable, with the values of all varied parameters. */
export interface Start {
  state: Vector;
  parameters: Vector;
}

export type Event = Finding & { switched?: Switch };

export interface Traced {
  face: Face;
  invaders: Invader[];
  path: Path;
  /** In order along the branch, with those of the events. */
  readings: Reading[];
  events: Event[];
}

export interface Trouble extends Start {
  what: "unfollowed" | "stuck" | "boundless" | "extinct" | "negative" | "too-many";
}

/** A branch has reached a smaller face when all else moves this much more slowly than what vanishes. */
const AT_REST = 1e-6;

export function startOf(face: Face, { at, scale }: Step): Start {
  const tidy = at.map((x, k) => (Math.abs(x) < 1e-13 * scale[k] ? 0 : x));
  return { state: face.stateOf(tidy), parameters: face.region.parametersOf(tidy) };
}

function withSwitch(face: Face, invaders: readonly Invader[], finding: Finding): Event {
  if (finding.cause === "crossing") return { ...finding, switched: switchAtCrossing(face, finding) };
  if (finding.cause !== "invasion") return finding;
  return { ...finding, switched: switchToInvader(face, invaders[finding.invader], finding) };
}

/** All branches along one parameter that can be reached from some starting equilibria. */
export class Diagram {
  readonly branches: Traced[] = [];
  readonly troubles: Trouble[] = [];
  private readonly faces = new Map<string, Face>();
  private listsEmptyState = false;

  constructor(
    readonly region: Region,
    private readonly pause: () => Promise<void>,
  ) {}

  async grow(starts: readonly Start[]): Promise<void> {
    const { infectedCount } = this.region.space;
    this.listsEmptyState = infectedCount === 0 || starts.some(({ state }) => state.every((x) => x === 0));
    for (const start of starts) {
      const seed = this.seedAt(start);
      if (!seed) this.troubles.push({ what: "unfollowed", ...start });
      const waiting = seed ? [seed] : [];
      for (const next of waiting) {
        if (this.branches.length < LIMITS.branches) waiting.push(...(await this.follow(next)));
        else this.troubles.push({ what: "too-many", ...start });
      }
    }
  }

  private seedAt({ state, parameters }: Start): Seed | undefined {
    const key = state.map((x, k) => Number(x > 1e-15 * this.region.space.typical[k])).join("");
    const face = this.faces.get(key) ?? faceOf(this.region, state);
    this.faces.set(key, face);
    const guess = face.unknownsOf(state, parameters);
    const step = correct(face, guess, unitVector(guess.length, guess.length - 1), face.scaleAt(guess));
    return step && isAdmissible(face, step.at) ? { face, step } : undefined;
  }

  private isKnown(face: Face, { at }: Step): boolean {
    return this.branches.some(
      (known) => known.face.free.join() === face.free.join() && passesThrough(known.face, known.path.steps, at),
    );
  }

  /** Adds the branch through a seed, and gives the seeds of those that it meets. */
  private async follow({ face, step }: Seed): Promise<Seed[]> {
    const { pause } = this;
    if (!isWithin(face.axes[0], step.at[step.at.length - 1]) || this.isKnown(face, step)) return [];
    const path = await trace(face, step, { hasArrived: arrivalTest(face, AT_REST), pause });
    if (this.isKnown(face, path.steps[path.steps.length >> 1])) return [];

    const invaders = invadersOf(face);
    const readAt = (at: Step): Reading | undefined => read(face, invaders, at);
    const rough: Reading[] = [];
    for (const each of path.steps) {
      await pause();
      const reading = readAt(each);
      if (reading) rough.push(reading);
    }
    const readings = await refine(face, rough, readAt, pause);
    if (readings.length < 2) {
      this.troubles.push({ what: "stuck", ...startOf(face, step) });
      return [];
    }
    const inner = readings.slice(1).map((reading, k) => findingsBetween(face, readings[k], reading, readAt));
    const atEdge = ([end, next]: Reading[]): Finding[] =>
      inner.flat().some(({ reading }) => distance(reading.at, end.at, end.scale) < 1e-7)
        ? []
        : findingsAtEdge(face, end, next);
    const gaps = [atEdge(rough), ...inner, atEdge(rough.slice(-2).reverse())];
    const events = gaps.flat().map((finding) => withSwitch(face, invaders, finding));
    const all = gaps.flatMap((findings, k) => [...findings.map(({ reading }) => reading), ...readings.slice(k, k + 1)]);
    this.branches.push({ face, invaders, path, readings: all.filter((reading, k) => reading !== all[k - 1]), events });
    const beyond = path.ends.flatMap((end) => (end.why === "edge" ? [] : this.seedsBeyond(face, end.step)));
    return [...beyond, ...events.flatMap(({ switched }) => switched?.seeds ?? [])];
  }

  /** The branch of a smaller face at which one ends, or else a note of why it ends. */
  private seedsBeyond(face: Face, end: Step): Seed[] {
    const start = startOf(face, end);
    const gone = vanishing(face, end, 1000 * AT_REST);
    const state = start.state.map((x, k) => (gone.includes(k) ? 0 : x));
    let what: Trouble["what"] = isBoundless(face, end, 1e4) ? "boundless" : "stuck";
    if (isWall(face, gone)) {
      const isListed = this.listsEmptyState || state.some((x) => x !== 0);
      const seed = isListed ? this.seedAt({ ...start, state }) : undefined;
      if (seed) return [seed];
      what = isListed ? "unfollowed" : "extinct";
    } else if (gone.length > 0) {
      what = "negative";
    }
    this.troubles.push({ what, ...start });
    return [];
  }
}
