import { latexOf, symbolTex } from "../../language/latex.js";
import { mathjs } from "../../language/mathjs.js";

const KEYWORDS = "mod to in and xor or not end true false null undefined NaN Infinity";
const FUNCTIONS = "abs floor sqrt exp log log10 sin cos tanh min max";
const RESERVED = new Set(`${KEYWORDS} ${FUNCTIONS}`.split(" "));
/** mathjs knows Latin and Greek letters alone. */
const FOREIGN = /[^\w\u00c0-\u02af\u0370-\u03ff]+/g;
const TOLERANCE = 1e-8;

interface Meaning {
  /** In the model's words. */
  standsFor: string;
  value: number;
  latex: string;
}

/** The names in formulas: the model's own where mathjs can read them, else ones such as `S_0` and `beta_3`. */
export class Symbols {
  private readonly meanings = new Map<string, Meaning>();
  private readonly names = new Map<string, string>();

  constructor(private readonly isTaken: (name: string) => boolean) {}

  private add(wanted: string, meaning: Meaning): string {
    let name = this.names.get(meaning.standsFor);
    if (name) return name;
    name = wanted.replace(FOREIGN, "_").replace(/^_(?=\d|_|$)/, "x_");
    if (name !== wanted) name = name.replace(/_+$/, "");
    const isFree = (candidate: string): boolean =>
      !RESERVED.has(candidate) &&
      !(candidate in Object.prototype) &&
      !this.meanings.has(candidate) &&
      (candidate === meaning.standsFor || !this.isTaken(candidate));
    while (!isFree(name)) name += "_";
    this.meanings.set(name, meaning);
    this.names.set(meaning.standsFor, name);
    return name;
  }

  parameter(name: string, value: number): string {
    return this.add(name, { standsFor: name, value, latex: symbolTex(name) });
  }

  diseaseFree(compartment: string, value: number): string {
    const standsFor = `${compartment} at the disease-free point`;
    return this.add(`${compartment}_dfe`, { standsFor, value, latex: `${symbolTex(compartment)}^{*}` });
  }

  /** The names in a formula, with their meanings. */
  usedIn(text: string): [string, Meaning][] {
    const words = new Set(text.split(/[^\p{L}\p{N}_]+/u));
    return [...this.meanings].filter(([name]) => words.has(name));
  }

  /** Whether mathjs takes a formula to this number. An error is judged against `scale`. */
  gives(text: string, expected: number, scale = Math.abs(expected)): boolean {
    const scope = new Map(this.usedIn(text).map(([name, { value }]) => [name, value]));
    const found: unknown = mathjs().evaluate(text, scope);
    return typeof found === "number" && Math.abs(found - expected) <= TOLERANCE * scale;
  }

  typeset(text: string): { text: string; latex: string } {
    return { text, latex: latexOf(text, (name) => this.meanings.get(name)?.latex ?? symbolTex(name)) };
  }
}
