import type { MathNode, SymbolNode } from "mathjs";
import { mathjs } from "./mathjs.js";

const GREEK_LETTERS = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ";
const GREEK_NAMES = (
  "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi psi " +
  "omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
).split(" ");

/** A name with its subscripts and its `(0)`, unless it is a function's or the exponent of a number. */
const NAME = /(?<![\p{L}\p{M}\p{N}_.])[\p{L}_][\p{L}\p{M}\p{N}_]*(?:\[[-\d,]+\])?(?:\(0\))?(?![\p{L}\p{M}\p{N}_(])/gu;

function wordTex(word: string): string {
  if (GREEK_NAMES.includes(word)) return `\\${word}`;
  if (word.length === 1 && GREEK_LETTERS.includes(word)) return `\\${GREEK_NAMES[GREEK_LETTERS.indexOf(word)]}`;
  return /^(\p{L}|\d+)$/u.test(word) ? word : `\\mathrm{${word}}`;
}

/** A name as a paper would set it: `beta1` is β₁, `Sh` is S with the subscript h, and `C[1,2]` is C₁,₂. */
export function symbolTex(name: string): string {
  const [, stem, strata, start] = /^(.*?)(?:\[(.*)\])?(\(0\))?$/s.exec(name) as RegExpExecArray;
  const [first = "x", ...rest] = stem.split("_").filter(Boolean);
  const suffixed = new RegExp(`^(${GREEK_NAMES.join("|")}|[${GREEK_LETTERS}]|[A-Z])([a-zA-Z]?\\d*)$`, "u");
  const [, base, suffix] = suffixed.exec(first) ?? /^(.*?\D)(\d*)$/su.exec(first) ?? ["", first, ""];
  const subscripts = [...[suffix, ...rest].filter(Boolean).map(wordTex), ...(strata ? [strata] : [])];
  return wordTex(base) + (subscripts.length > 0 ? `_{${subscripts.join(",")}}` : "") + (start ?? "");
}

/** An expression in LaTeX. `texOf` sets its names. */
export function latexOf(text: string, texOf: (name: string) => string = symbolTex): string {
  // mathjs sees numbered names alone, since it takes others for units, keywords or matrices.
  const names: string[] = [];
  const numbered = text.replace(NAME, (name, at) =>
    /^ (and|or) [^+<=-]/.test(text.slice(at - 1, at + name.length + 2)) ? name : `x${names.push(name) - 1}`,
  );
  const handler = (node: MathNode): string | undefined =>
    node.type === "SymbolNode" ? ` ${texOf(names[Number((node as SymbolNode).name.slice(1))])}` : undefined;
  return mathjs()
    .parse(numbered)
    .toTex({ parenthesis: "auto", handler })
    .replace(/\\cdot(?! ?\d)/g, "\\,")
    .replaceAll("10^{+", "10^{")
    .replace(/(?<=[{(,+-]) +|^ +/g, "");
}
