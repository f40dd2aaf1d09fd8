import {
  alone,
  type Factor,
  type Fraction,
  isZero,
  namesIn,
  negated,
  numberOf,
  over,
  times,
  UNIT,
  ZERO,
} from "../../symbolic/exact/fraction.js";
import type { Threshold } from "../threshold.js";
import type { FormulaReader } from "./reader.js";

/** A factor this small beside its terms is the one that makes a rate vanish. */
const VANISHING = 1e-7;

/** A rate, the combination of compartments that changes at that rate, and that combination at the start. */
type Balance = [rate: Fraction, total: Fraction, start: Fraction];

/** The highest power of these names in a fraction; infinite where one is in a denominator or a function. */
function degreeIn({ powers }: Fraction, names: readonly string[]): number {
  const degrees = [...powers].map(([factor, power]) => {
    if (!names.some((name) => factor.names.has(name))) return 0;
    if (power < 0 || factor.kind === "call") return Number.POSITIVE_INFINITY;
    return power * (factor.kind === "name" ? 1 : Math.max(...factor.terms().map((term) => degreeIn(term, names))));
  });
  return degrees.reduce((a, b) => a + b, 0);
}

/** Solves the equations of the uninfected by elimination, for as long as one is linear in some compartment. */
export class DiseaseFreeSolver {
  /** The position of each free variable, by the name of its value. */
  private readonly positions = new Map<string, number>();

  constructor(
    private readonly threshold: Threshold,
    private readonly reader: FormulaReader,
  ) {
    const { infectedCount, freeCount } = threshold.steady;
    for (let k = infectedCount; k < infectedCount + freeCount; k++) this.positions.set(reader.stateNames[k], k);
  }

  private unknownsIn(fraction: Fraction): string[] {
    return [...namesIn(fraction)].filter((name) => this.positions.has(name));
  }

  private slope(linear: Fraction, name: string): Fraction {
    const { algebra } = this.reader;
    return algebra.subtract(algebra.substitute(linear, name, UNIT), algebra.substitute(linear, name, ZERO));
  }

  /** Initial values that add up to 1 are shares of a population, and a paper writes the 1. */
  private plainly(start: Fraction): Fraction {
    const isOfInitials = [...namesIn(start)].every((name) => this.reader.initialNames.has(name));
    return isOfInitials && Math.abs(numberOf(start) - 1) < 1e-14 ? UNIT : start;
  }

  /** What is 0 at the steady state. Where linear rates cancel, their total keeps its value from the start. */
  private equations(): Fraction[] {
    const { reader, threshold } = this;
    const { algebra } = reader;
    const balances = [...this.positions.values()].map(
      (position, k): Balance => [
        reader.read(threshold.demography[k]),
        reader.state(position),
        reader.read(threshold.steady.diseaseFreeStart[position]),
      ],
    );
    const isLinear = ([rate]: Balance): boolean => degreeIn(rate, this.unknownsIn(rate)) <= 1;
    const linear = balances.filter(isLinear);
    for (const [row, pivot] of linear.entries()) {
      const name = this.unknownsIn(pivot[0]).find((unknown) => numberOf(this.slope(pivot[0], unknown)) !== 0);
      if (name === undefined) continue;
      for (const later of linear.slice(row + 1).filter(([rate]) => namesIn(rate).has(name))) {
        const share = over(this.slope(later[0], name), this.slope(pivot[0], name));
        for (const k of later.keys()) later[k] = algebra.subtract(later[k], times(share, pivot[k]));
      }
    }
    return balances.map(([rate, total, start]) => (isZero(rate) ? algebra.subtract(total, this.plainly(start)) : rate));
  }

  /** Solves for one unknown from the factor that vanishes at the disease-free point, as 1 - S/K does in r S (1 - S/K). */
  private solveOne(equation: Fraction): [name: string, value: Fraction] | undefined {
    const size = Math.max(...this.threshold.point.state.map(Math.abs)) || 1;
    const residual = (factor: Factor): number =>
      factor.kind === "sum" ? factor.residual : Math.abs(factor.value) / size;
    const vanishing = [...equation.powers].filter(([factor, power]) => power > 0 && residual(factor) < VANISHING);
    // Beside a parameter that is 0, the rest need not vanish.
    if (vanishing.some(([factor]) => factor.value === 0 && this.unknownsIn(alone(factor)).length === 0))
      return undefined;
    for (const [factor] of vanishing.sort(([a], [b]) => residual(a) - residual(b))) {
      const linear = alone(factor);
      for (const name of this.unknownsIn(linear).filter((unknown) => degreeIn(linear, [unknown]) === 1)) {
        const slope = this.slope(linear, name);
        if (numberOf(slope) === 0) continue;
        return [name, over(negated(this.reader.algebra.substitute(linear, name, ZERO)), slope)];
      }
    }
    return undefined;
  }

  /** The values that have a closed form, by position among the variables. */
  solve(): Map<number, Fraction> {
    const { reader } = this;
    const { variables, infectedCount, freeCount, diseaseFreeStart } = this.threshold.steady;
    const pins = [...variables.keys()].slice(infectedCount + freeCount);
    const pinned = pins.map((position) => [position, this.plainly(reader.read(diseaseFreeStart[position]))] as const);
    reader.useSolved(new Map(pinned));
    let equations = this.equations();
    const found = new Map<string, Fraction>();
    for (;;) {
      equations.sort((a, b) => this.unknownsIn(a).length - this.unknownsIn(b).length);
      let step: [string, Fraction] | undefined;
      for (const equation of equations) step ??= this.solveOne(equation);
      if (!step) break;
      const [name, value] = step;
      const replace = (fraction: Fraction): Fraction => reader.algebra.substitute(fraction, name, value);
      equations = equations.map(replace).filter((equation) => !isZero(equation));
      for (const [earlier, fraction] of found) found.set(earlier, replace(fraction));
      found.set(name, value);
    }
    const closed = [...found].filter(([, value]) => this.unknownsIn(value).length === 0);
    return new Map([...closed.map(([name, value]) => [this.positions.get(name) as number, value] as const), ...pinned]);
  }
}
