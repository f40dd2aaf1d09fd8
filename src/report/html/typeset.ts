import temml from "temml";
import { countText } from "../../common/count-text.js";
import type { Definition, Equation, Formula } from "../../studies/check-types.js";
import { paragraph } from "./blocks.js";
import { clipped, html, Markup } from "./markup.js";

/** A longer formula would be of no use to a reader. */
const LONGEST_LATEX = 6000;
const MOST_EQUATIONS = 48;

/** MathML, which browsers draw with no fonts or scripts from elsewhere. What cannot be typeset is shown as text. */
export function typeset({ latex, text }: Formula): Markup {
  try {
    if (latex.length <= LONGEST_LATEX) return new Markup(temml.renderToString(latex, { throwOnError: true }));
  } catch {
    // The text says the same.
  }
  return html`<code>${clipped(text, LONGEST_LATEX / 3)}</code>`;
}

/** `left = right` on a line of its own. */
export function equation(left: Formula, right: Formula): Markup {
  const whole = { latex: `${left.latex} = ${right.latex}`, text: `${left.text} = ${right.text}` };
  return html`<div class="formula">${typeset(whole)}</div>`;
}

export function matrix(rows: readonly (readonly Formula[])[]): Formula {
  const cells = (key: keyof Formula, between: string) => rows.map((row) => row.map((cell) => cell[key]).join(between));
  return {
    latex: `\\begin{pmatrix}${cells("latex", " & ").join(" \\\\ ")}\\end{pmatrix}`,
    text: `[${cells("text", ", ").join("; ")}]`,
  };
}

export function equationList(equations: readonly Equation[], definitions: readonly Definition[]): Markup {
  const rates = equations
    .slice(0, MOST_EQUATIONS)
    .map((rate) => equation({ latex: `\\frac{d${rate.symbol}}{dt}`, text: `d${rate.compartment}/dt` }, rate));
  const named = definitions
    .slice(0, MOST_EQUATIONS)
    .map((definition) => equation({ latex: definition.symbol, text: definition.name }, definition));
  const rest = equations.length + definitions.length - rates.length - named.length;
  return html`${rates}${named}${rest > 0 && paragraph(`And ${countText(rest)} more.`)}`;
}
