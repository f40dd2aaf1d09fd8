import { FUNCTIONS_OF_ONE, type Vocabulary } from "./syntax.js";
import {
  asGroup,
  errorAt,
  findSymbol,
  type Group,
  isSymbol,
  isWord,
  type Token,
  timeArgument,
  written,
} from "./tokens.js";

/** Decides from the model's names what a bracket after a name means. */
export class Scope {
  readonly defined: Set<string>;
  private readonly compartments: Set<string>;
  private readonly varying: Set<string>;
  private readonly indices: Set<string>;
  private readonly arrays: Set<string> | undefined;

  constructor(
    { compartments, others, arrays, indices, varying = [] }: Vocabulary,
    private readonly builtinCalls: readonly string[] = [],
  ) {
    this.defined = new Set([...compartments, ...others]);
    this.compartments = new Set(compartments);
    this.varying = new Set([...compartments, ...varying]);
    this.indices = new Set(indices);
    this.arrays = arrays && new Set(arrays);
  }

  /** `π` is the built-in `pi`, unless the model has taken either name. */
  resolve(name: string): string {
    return name === "π" && !this.defined.has("π") && !this.defined.has("pi") ? "pi" : name;
  }

  /** The token, if it holds subscripts of the name and is not a factor as in `beta[S + V]`. */
  subscripts(name: string, token: Token | undefined): Group | undefined {
    const group = asGroup(token, "[");
    if (!group) return undefined;
    if (!this.defined.has(name)) return FUNCTIONS_OF_ONE.includes(name) ? undefined : group;
    if (!this.arrays || this.arrays.has(name)) return group;
    // `beta[2]` and `S[a-1]` are meant as subscripts, and must be reported as such.
    const { items } = group;
    const counts =
      items.some((item) => this.indices.has(item.text)) ||
      items.every((item) => item.kind !== "name" && item.kind !== "group");
    return counts || items.length === 1 || findSymbol(items, ",") >= 0 ? group : undefined;
  }

  /** Whether the bracket after a power belongs to its base, as in `I²(t)` and `cos²(x)`. */
  private belongsToBase({ text: name, kind }: Token, exponent: Token, bracket: Group): boolean {
    if (kind !== "name") return false;
    if (this.varying.has(name)) {
      const isPlain = exponent.kind !== "name" || (this.defined.has(exponent.text) && !this.varying.has(exponent.text));
      return isPlain && (timeArgument(bracket) !== undefined || (!bracket.spaced && isWord(bracket.items[0], "t")));
    }
    const power = exponent.kind === "group" ? exponent.items : [exponent];
    return !this.defined.has(name) && FUNCTIONS_OF_ONE.includes(name) && power.every(({ kind }) => kind === "number");
  }

  /** Turns `I^2(t)` into `I(t)^(2)`. */
  withPowersLast(tokens: Token[]): Token[] {
    const result = [...tokens];
    for (let at = 1; at + 2 < tokens.length; at++) {
      const [sign, exponent, bracket] = [tokens[at], tokens[at + 1], asGroup(tokens[at + 2], "(")];
      if (!isSymbol(sign, "^") || exponent.kind === "symbol" || !bracket) continue;
      const base = tokens[at > 1 && asGroup(tokens[at - 1], "[") ? at - 2 : at - 1];
      if (!this.belongsToBase(base, exponent, bracket)) continue;
      // The bracket ended the exponent, so another must.
      result.splice(at, 3, bracket, sign, { ...exponent, kind: "group", text: "(", items: [exponent] });
    }
    return result;
  }

  /** `time` is the `(t)` of `S(t)`, which changes nothing. */
  meaningOfBracket(token: Token, group: Group, subscripted: boolean): "call" | "initial" | "time" | "factor" {
    const name = this.resolve(token.text);
    const known = this.defined.has(name) || subscripted;
    if (group.text !== "(") return !known && FUNCTIONS_OF_ONE.includes(name) ? "call" : "factor";
    const time = timeArgument(group);
    if (time === "0" && this.compartments.has(name)) return "initial";
    if (!subscripted && this.builtinCalls.includes(name)) return "call";
    if (!known) return name === "t" || name === "pi" ? "factor" : "call";
    if (time) return time === "0" ? "initial" : "time";
    const { items } = group;
    // No factor is empty, has commas or is a file's name, so `min(a, b)` works beside a parameter `min`.
    const noFactor = items.length === 0 || findSymbol(items, ",") >= 0 || items[0].kind === "text";
    if (noFactor && !subscripted) return "call";
    if (this.varying.has(name)) checkNotAnotherTime(token, group);
    return "factor";
  }
}

function checkNotAnotherTime(token: Token, group: Group): void {
  const [name, bracket] = [written(token), written(group)];
  const product = `For a product, write ${name}*${bracket}.`;
  if (isWord(group.items[0], "t")) {
    throw errorAt(
      token,
      `"${name}${bracket}" reads as ${name} at another time, and delays are not supported.`,
      `Model a delay as a chain of compartments. ${product}`,
    );
  }
  if (group.items.length === 1 && group.items[0].kind !== "group") {
    throw errorAt(
      token,
      `"${name}${bracket}" could be a product, or ${name} at a time or in a stratum.`,
      `${product} A stratum is ${name}[…], and a measure reads another time with at(${name}, …).`,
    );
  }
}
