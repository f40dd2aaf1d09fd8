// RK4 in JavaScript at its fastest: unrolled into one function, with every number in a local variable.
import { AGE_DATA } from "../workloads.js";

/** V8's time to optimise. */
const WARM_UP_SECONDS = 0.1;

function ageModel() {
  const { AGE_SIZES: sizes, AGE_WEIGHTS: weights } = AGE_DATA;
  const force = (a) => sizes.map((_, b) => `${weights[b * sizes.length + a]} * I${b}`).join(" + ");
  return {
    observed: "I0",
    shared: sizes.map((_, a) => `infection${a} = swept * S${a} * (${force(a)})`).join(", "),
    states: sizes.flatMap((size, a) => [
      [`S${a}`, size - 10, `-infection${a}`],
      [`E${a}`, 0, `infection${a} - (1 / 3) * E${a}`],
      [`I${a}`, 10, `(1 / 3) * E${a} - 0.2 * I${a}`],
      [`R${a}`, 0, `0.2 * I${a}`],
    ]),
  };
}

/** Each state is its name, its initial value and its rate. */
const MODELS = {
  sita: {
    observed: "I",
    shared: "infection = (swept * S * I) / (S + I + (T1 + T2 + A))",
    states: [
      ["S", 999_000, "20000 - 0.02 * S - infection"],
      ["I", 1000, "infection - 0.32 * I"],
      ["T1", 0, "0.2 * I - 0.17 * T1"],
      ["T2", 0, "0.1 * T1 + 0.1 * A - 0.05 * T2"],
      ["A", 0, "0.1 * I + 0.05 * T1 + 0.03 * T2 - 0.45 * A"],
    ],
  },
  seasonal: {
    observed: "I",
    forcing: (t) => 1 + 0.08 * Math.cos(2 * Math.PI * t),
    shared: "infection = swept * season * S * I",
    states: [
      ["S", 0.06, "0.02 - 0.02 * S - infection"],
      ["E", 0.001, "infection - 45.645 * E"],
      ["I", 0.001, "45.625 * E - 73.02 * I"],
    ],
  },
  age: ageModel(),
  stiff: {
    observed: "V",
    shared: "infection = swept * V * T",
    states: [
      ["T", 1e6, "1e4 - 0.01 * T - infection"],
      ["I", 0, "infection - I"],
      ["V", 1e-3, "3000 * I - 23 * V"],
    ],
  },
};

/** A function from the swept parameter to the observed compartment after `steps` steps of `h`. */
function rk4(model, h, steps) {
  const { observed, shared, states, forcing } = MODELS[model];
  const each = (write) => states.map(([name, initial, rate]) => write(name, initial, rate)).join("\n");
  const stage = (k, halves, ahead) => `{
    const season = ${forcing ? `seasons[half + ${halves}]` : 1};
    ${each((x) => `const ${x} = y${x}${k > 1 ? ` + ${ahead} * k${k - 1}${x}` : ""};`)}
    const ${shared};
    ${each((x, _, rate) => `k${k}${x} = ${rate};`)}
  }`;
  const body = `${each((x, initial) => `let y${x} = ${initial};`)}
    for (let half = 0; half < ${2 * steps}; half += 2) {
      ${each((x) => `let k1${x}, k2${x}, k3${x}, k4${x};`)}
      ${stage(1, 0)} ${stage(2, 1, h / 2)} ${stage(3, 1, h / 2)} ${stage(4, 2, h)}
      ${each((x) => `y${x} += ${h / 6} * (k1${x} + 2 * (k2${x} + k3${x}) + k4${x});`)}
    }
    return y${observed};`;
  const seasons = forcing && Float64Array.from({ length: 2 * steps + 1 }, (_, half) => forcing((half * h) / 2));
  const solve = new Function("swept", "seasons", body);
  return (swept) => solve(swept, seasons);
}

export function timeJavaScript(model, seconds, values, step, steps) {
  const solve = rk4(model, step, steps);
  const time = (budget) => {
    const start = performance.now();
    for (let rows = values.length; ; rows += values.length) {
      const answers = values.map(solve);
      const spent = (performance.now() - start) / 1000;
      if (spent >= budget) return { seconds: spent / rows, answers };
    }
  };
  time(Math.min(seconds, WARM_UP_SECONDS));
  return time(seconds);
}

/** The true answers, row by row: RK4 at a very fine step, which shares no code with any solver that it judges. */
export function reference({ id, times, referenceDt }, values) {
  const solvers = times.map((time) => rk4(id, referenceDt, Math.round(time / referenceDt)));
  return values.flatMap((swept) => solvers.map((solve) => solve(swept)));
}
