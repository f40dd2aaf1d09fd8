// The work that both sides do. The peers have their own copies of the models, which their answers vouch for.
import { readFileSync } from "node:fs";

/**
 * @typedef {object} Workload
 * @property {string} id The model's name among the peers.
 * @property {string} title
 * @property {string} text The model file.
 * @property {Record<string, {from: number, to: number}>} axes Trajectories vary the first, R0 maps both.
 * @property {string} [observed] The compartment that is measured.
 * @property {number[]} [times] When it is measured. The last is the end.
 * @property {number} [dt] The step for RK4.
 * @property {number} [referenceDt] A step at which RK4 is right to 1e-10.
 * @property {number[]} [floors] The ratios of atol to rtol from which a peer takes its best.
 */

const bundled = (name) => readFileSync(new URL(`../models/${name}.epi`, import.meta.url), "utf8");

/** A made-up population, whose contact matrix is dense, unsymmetric and of full rank. */
function population(groups) {
  const ages = Array.from({ length: groups }, (_, group) => (16 * group) / groups);
  const sizes = ages.map((age) => Math.round((16 / groups) * (90_000 - 4000 * age)));
  const contacts = ages.map((a) => ages.map((b) => (16 / groups) * (0.3 - 0.01 * b + 3 / (1 + Math.abs(a - b)))));
  return { sizes, contacts };
}

const { sizes, contacts } = population(16);

/** For the peers: the groups' sizes, and contacts per member of the source group, one source after another. */
export const AGE_DATA = {
  AGE_SIZES: sizes,
  AGE_WEIGHTS: sizes.flatMap((size, source) => contacts.map((row) => row[source] / size)),
};

/** @returns {Workload & {tables: Record<string, string>}} */
export function ageWorkload(groups) {
  const { sizes, contacts } = population(groups);
  const table = `contacts-${groups}.csv`;
  return {
    id: "age",
    title: `SEIR, ${groups} age groups`,
    text: `index a, b in 1..${groups}
C[a,b] = table("${table}")
N[a] = [${sizes.join(", ")}]
q = 0.03
sigma = 1/3
gamma = 1/5
S[a] -> E[a] : q*S[a]*sum(b, C[a,b]*I[b]/N[b])
E[a] -> I[a] : sigma*E[a]
I[a] -> R[a] : gamma*I[a]
S[a](0) = N[a] - 10
I[a](0) = 10
infected E, I
until 100
`,
    tables: { [table]: contacts.map((row) => `${row.join(",")}\n`).join("") },
    axes: { q: { from: 0.018, to: 0.036 }, gamma: { from: 0.1, to: 0.3 } },
    observed: "I[1]",
    times: [100],
    dt: 0.1,
    referenceDt: 0.0125,
    floors: [100, 1, 1e-3],
  };
}

/** @type {Workload} */
export const SITA = {
  id: "sita",
  title: "SITA",
  text: bundled("sita").replace(/^N\s*=.*$/m, "N = S + I + T1 + T2 + A"),
  axes: { beta: { from: 0.25, to: 1 }, theta: { from: 0, to: 1 } },
  observed: "I",
  times: [100],
  dt: 0.1,
  referenceDt: 0.005,
  floors: [100, 1, 1e-3],
};

/** @type {Workload} */
export const SEASONAL = {
  id: "seasonal",
  title: "Seasonal SEIR",
  text: bundled("seir-seasonal"),
  axes: { beta0: { from: 1100, to: 1400 }, gamma: { from: 50, to: 100 } },
  observed: "I",
  times: [10],
  dt: 0.002,
  referenceDt: 0.00005,
  floors: [1e-2, 1e-4, 1e-7],
};

/** @type {Workload} */
export const STIFF = {
  id: "stiff",
  title: "HIV in host",
  text: bundled("hiv-in-host"),
  axes: { k: { from: 1.6e-8, to: 3.2e-8 } },
  observed: "V",
  // Every solver ends on the equilibrium, whatever its error on the way, so the way is measured too.
  times: [30, 365, 3650],
  referenceDt: 0.002,
  floors: [1e-2, 1e-4, 1e-7],
};

/** @type {Workload} */
export const MALARIA = {
  id: "malaria",
  title: "Ross–Macdonald",
  text: bundled("ross-macdonald"),
  axes: { a: { from: 0.05, to: 0.5 }, mu: { from: 0.05, to: 0.3 } },
  observed: "Ih",
};

export const AGE = ageWorkload(16);
export const NON_STIFF = [SITA, SEASONAL, AGE];

/** `count` values along each of a workload's axes, both ends included. */
export function axisValues(workload, count) {
  return Object.values(workload.axes).map(({ from, to }) =>
    Array.from({ length: count }, (_, i) => from + ((to - from) * i) / (count - 1)),
  );
}

export const stepCount = ({ times, dt }) => Math.round(times.at(-1) / dt);
