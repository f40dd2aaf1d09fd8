import { expect } from "vitest";
import { loadModel, parseModel } from "../../../src/model/load.js";
import type { BifurcationResult, Branch } from "../../../src/studies/bifurcate/types.js";
import { type BifurcateOptions, bifurcate } from "../../../src/studies/bifurcate.js";

/** `source` is the name of a bundled model, or statements with semicolons between them. */
export async function follow(
  source: string,
  ranges: Record<string, [from: number, to: number]>,
  options: Partial<BifurcateOptions> = {},
): Promise<BifurcationResult> {
  const model = source.includes(";") ? parseModel(source.replaceAll(/;\s*/g, "\n")) : await loadModel(source);
  const vary = Object.fromEntries(Object.entries(ranges).map(([name, [from, to]]) => [name, { from, to }]));
  return bifurcate(model, { vary, ...options });
}

/** Exactly these bifurcations, each within 1e-9 of its size. */
export function expectPoints({ points, vary }: BifurcationResult, expected: [label: string, value: number][]): void {
  const labels = points.map(({ type, direction }) => (direction ? `${direction} ${type}` : type));
  expect(labels).toEqual(expected.map(([label]) => label));
  for (const [k, [, value]] of expected.entries()) {
    expect(Math.abs(points[k].parameters[vary[0].name] - value)).toBeLessThan(1e-9 * (Math.abs(value) || 1));
  }
}

/** The stability along a branch, each stretch named once. */
export function stretches({ points }: Branch): string {
  const words = points.flatMap(
    ({ stable, neutral, bifurcation }) => bifurcation ?? (neutral ? "neutral" : stable ? "stable" : "unstable"),
  );
  return words.filter((word, k) => word !== words[k - 1]).join(" ");
}

/** The largest magnitude of an error over some points, of which there must be many. */
export function worst<Point>(points: readonly Point[], errorOf: (point: Point) => number): number {
  expect(points.length).toBeGreaterThan(30);
  return Math.max(...points.map((point) => Math.abs(errorOf(point))));
}

/** Beta = (g + r/(1 + k I))/(1 - I) on its endemic branch. */
export const SATURATED_TREATMENT = `beta = 1; g = 1; r = 2; k = 10; S -> I : beta*S*I; I -> S : g*I + r*I/(1 + k*I);
  S(0) = 0.99; I(0) = 0.01; infected I`;

/** The lowest beta of that branch: with u = 1 + k I, it lies where g u^2 + 2 r u = r (1 + k). */
export function saturatedFold(k: number, g = 1, r = 2): number {
  const u = (Math.sqrt(r * r + g * r * (1 + k)) - r) / g;
  return (g + r / u) / (1 - (u - 1) / k);
}

/** Strain 1 takes over hosts of strain 2. Alone, they have S = 2/b1, I1 = 1/2 - 1/b1 and S = 1/b2, I2 = 1 - 1/b2. */
export const SUPERINFECTION = `b1 = 2; b2 = 6; s = 0.25; -> S : 1; S -> : S; S -> I1 : b1*S*I1; S -> I2 : b2*S*I2;
  I2 -> I1 : s*b1*I1*I2; I1 -> : 2*I1; I2 -> : I2; S(0) = 1; I1(0) = 0.01; I2(0) = 0.01; infected I1, I2`;

export const BRUSSELATOR = "a = 1; b = 2; x' = a - (b + 1)*x + x^2*y; y' = b*x - x^2*y; x(0) = 1; y(0) = 1";
export const CUSP = "a = 0; b = 1; x' = a + b*x - x^3; x(0) = 1";
