import { derivative, type Kink, type Slope, STENCIL_POINTS, stencil } from "../../stats/differences.js";
import type { Estimator, Finding, LocalIndices } from "./types.js";

interface Part {
  /** The measure at the point itself. */
  centre: number;
  slopes: (Slope | Kink | null)[];
}

const STRIDE = 1 + STENCIL_POINTS;
/** An elasticity that is less sure than this, absolutely and relatively, gets a note. */
const DOUBTFUL = 1e-3;

const short = (value: number) => Number(value.toPrecision(4));

function indicesOf(name: string, value: number, centre: number, slope: Part["slopes"][0], { label, note }: Finding) {
  if (!slope) {
    note(`${label} has no value on either side of ${name} = ${value}, and so no derivative.`);
    return undefined;
  }
  if ("left" in slope) {
    note(
      `${label} has a kink at ${name} = ${value}: its slope is ${short(slope.left)} below and ${short(slope.right)} above.`,
    );
    return undefined;
  }
  const size = Math.max(Math.abs(slope.value), Math.abs(centre / value));
  if (slope.error > DOUBTFUL * size && size > 0) {
    note(`${label} jumps or is noisy at ${name} = ${value}: its derivative is only known to ±${short(slope.error)}.`);
  }
  const elasticity = centre === 0 ? null : (slope.value * value) / centre + 0;
  return { derivative: slope.value, elasticity, error: slope.error };
}

export function localEstimator(point: Readonly<Record<string, number>>): Estimator<Part, LocalIndices> {
  const [names, values] = [Object.keys(point), Object.values(point)];
  return {
    units: names.length,
    pointsPerUnit: STRIDE,
    none: { derivative: null, elasticity: null, error: null },
    block(start, count) {
      const moved = values.slice(start, start + count);
      const columns = values.map((value) => new Float64Array(count * STRIDE).fill(value));
      for (const [unit, value] of moved.entries()) columns[start + unit].set(stencil(value), unit * STRIDE);
      const digest = (measured: Float64Array) => ({
        centre: measured[0],
        slopes: moved.map(
          (value, unit) => derivative(value, measured.subarray(unit * STRIDE, (unit + 1) * STRIDE)) ?? null,
        ),
      });
      return { points: { count: count * STRIDE, columns }, digest };
    },
    merge: (first, second) => ({ centre: first.centre, slopes: first.slopes.concat(second.slopes) }),
    finish({ centre, slopes }, finding) {
      if (!Number.isNaN(centre))
        return slopes.map((slope, at) => indicesOf(names[at], values[at], centre, slope, finding));
      finding.note(`${finding.label} has no value at the model's point, and so no derivatives.`);
      return undefined;
    },
  };
}
