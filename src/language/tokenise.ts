import { InputError, type Place } from "../common/errors.js";
import { canonicalName } from "./names.js";
import { plainSigns, scaled } from "./numbers.js";
import { isSymbol, type Token } from "./tokens.js";

/** Each symbol, then the other ways to write it. */
const SPELLINGS = [
  "-> --> => → ⟶ ⇒ ⟹ ➔ ➝ ⇾ ↦",
  "^ ** ∗∗ ˆ",
  "* · × ∗ ⋅ ∙ • ✕ ⨯",
  "/ ÷ ∕ ⁄",
  "<= ≤ ⩽ ≦",
  ">= ≥ ⩾ ≧",
  "!= ≠ <>",
  "= := ≔ ≡",
  "~ ∼ ˜",
  "' ′ ’ ʹ ʼ ´",
  ".. ... …",
  "and && ∧",
  "or || ∨",
  "not ! ¬",
  ": ∶",
  ..."== < > + - , ; . % ∅ ( ) [ ] { }".split(" "),
].map((line) => line.split(" "));
const SYMBOLS = new Map(SPELLINGS.flatMap((spellings) => spellings.map((spelling) => [spelling, spellings[0]])));

const BLANK = /(?:(?!\u00ad)[\s\p{Cf}])+/uy;
const SUPERSCRIPT = /[⁰¹²³⁴-⁻ⁱⁿ⁽⁾ᵃᵇᶜᵈᵉᶠᵍʰʲᵏˡᵐᵒᵖʳˢᵗᵘᵛʷˣʸᶻᵅᵝᵞᵟᶿᵠ]+(?:[˙.][⁰¹²³⁴-⁹]+)?/uy;
const LETTER = `(?![ʹʼˆ]|${SUPERSCRIPT.source})[\\p{L}_∆∂]`;
const NAME = new RegExp(`${LETTER}(?:${LETTER}|[\\p{M}\\p{Nd}₀-₉])*`, "uy");
const NUMBER =
  /(\d+(?:\.(?!\.)\d*)?|\.\d+)(?:[eE]([+-]?\d+)|\s*[×·⋅]\s*10(?:([⁺⁻]?[⁰¹²³⁴-⁹]+)|\^([+-]?\d+)(?!\.?\d)))?/y;
const LOST_SUPERSCRIPT = /\s*[×·⋅]\s*10(?: ?(?=-))?(-\d+|[1-9](?![\d.]))/y;
/** Some journals print 2.5 as 2·5. */
const RAISED_POINT = /(\d+)·(?!10[⁺⁻⁰¹²³⁴-⁹^-])(\d+)(?![\d.])/y;
const PERCENT = /\s?%/y;
const TEXT = /["“”„]([^"“”]*)["“”]/y;
const SINGLE_QUOTED_TEXT = /['‘]([^'’]*)['’]/y;
const FRACTION = /[¼-¾⅐-⅞]/y;

const MENDS: Record<string, string> = {
  '"': "Close the quote on the same line.",
  "\\": "LaTeX is not read: write beta*S*I/N for \\frac{\\beta S I}{N}.",
  "|": 'Write abs(x) for |x|, and "or" between conditions.',
  "&": 'Write "and" between conditions.',
  "√": "Write sqrt(x).",
  "∑": "Write a sum over an index as sum(b, C[a,b]*I[b]).",
  "±": "Give one value, and its uncertainty as a prior: beta = 0.3 ~ normal(0.3, 0.05).",
  "≈": 'Write "=".',
  "?": "Write a choice as if(condition, a, b).",
  "←": "Write flows from left to right: S -> I : rate.",
};

/** Reads one line into tokens. Brackets are still single symbols. */
class Scanner {
  readonly tokens: Token[] = [];
  private readonly source: string;
  private at = 0;
  private start = 0;
  private spaced = true;

  /** `fixed` is the place of every token, where the source is not the line itself but a superscript in it. */
  constructor(
    source: string,
    private readonly line: Omit<Place, "column" | "length">,
    private readonly fixed?: Place,
  ) {
    this.source = plainSigns(source);
    while (this.at < source.length && this.source[this.at] !== "#") {
      this.start = this.at;
      const blank = this.match(BLANK) !== null;
      if (!blank) this.readToken();
      this.spaced = blank;
    }
  }

  private match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.source);
    if (found) this.at = pattern.lastIndex;
    return found;
  }

  private place(): Place {
    const { file, line, text } = this.line;
    return this.fixed ?? { file, line, column: this.start + 1, length: this.at - this.start, text };
  }

  private add(kind: "name" | "text" | "symbol", text: string): void {
    this.tokens.push({ kind, text, place: this.place(), spaced: this.spaced });
  }

  private addNumber(value: number): void {
    const text = this.source.slice(this.start, this.at);
    if (!Number.isFinite(value))
      throw new InputError("This number is too large.", "Numbers end near 1.8e308.", this.place());
    this.tokens.push({ kind: "number", value, text, place: this.place(), spaced: this.spaced });
  }

  private readToken(): void {
    if (this.match(NAME)) this.add("name", canonicalName(this.source.slice(this.start, this.at)));
    else if (!this.readNumber() && !this.readText() && !this.readSuperscript()) this.readSymbol();
  }

  private readNumber(): boolean {
    const raised = this.match(RAISED_POINT);
    if (raised) {
      const mend = `Write ${raised[1]}.${raised[2]} or ${raised[1]}*${raised[2]}.`;
      throw new InputError("This dot could be a decimal point, or a product.", mend, this.place());
    }
    const fraction = this.match(FRACTION)?.[0].normalize("NFKC").split("⁄");
    if (fraction) this.addNumber(Number(fraction[0]) / Number(fraction[1]));
    const found = fraction ? null : this.match(NUMBER);
    if (!found) return fraction !== undefined;
    const lost = this.match(LOST_SUPERSCRIPT);
    if (lost) {
      const mend = `Write ${found[1]}e${lost[1]}, or write the product with "*".`;
      throw new InputError("This looks like a power of ten that lost its superscript.", mend, this.place());
    }
    const exponent = Number(plainSigns((found[2] ?? found[3] ?? found[4] ?? "0").normalize("NFKC")));
    this.addNumber(scaled(found[1], exponent - (this.match(PERCENT) ? 2 : 0)));
    return true;
  }

  private readText(): boolean {
    const found = this.match(TEXT) ?? (isSymbol(this.tokens.at(-1), "(") ? this.match(SINGLE_QUOTED_TEXT) : null);
    // From the line as written: a dash in a file's name must stay the dash that it is.
    if (found) this.add("text", this.line.text.slice(this.start + 1, this.at - 1));
    return found !== null;
  }

  private readSuperscript(): boolean {
    const found = this.match(SUPERSCRIPT);
    if (!found) return false;
    const exponent = found[0].replace("˙", ".").normalize("NFKC");
    this.add("symbol", "^");
    this.add("symbol", "(");
    for (const token of new Scanner(exponent, this.line, this.place()).tokens) this.tokens.push(token);
    this.add("symbol", ")");
    return true;
  }

  private readSymbol(): void {
    for (const length of [3, 2, 1]) {
      const spelling = this.source.slice(this.at, this.at + length);
      const symbol = SYMBOLS.get(spelling);
      if (symbol === undefined) continue;
      this.at += spelling.length;
      this.add("symbol", symbol);
      return;
    }
    const code = this.source.codePointAt(this.at) ?? 0;
    const character = String.fromCodePoint(code);
    this.at += character.length;
    const shown = /\p{C}/u.test(character) ? "" : `"${character}" `;
    throw new InputError(
      `The character ${shown}(U+${code.toString(16).toUpperCase().padStart(4, "0")}) has no meaning here.`,
      MENDS[character] ?? "Remove it or type it anew. A comment starts with #.",
      this.place(),
    );
  }
}

/** The tokens of each line of a text whose lines end in `\n`. */
export function tokenise(text: string, file: string): Token[][] {
  return text.split("\n").map((line, i) => new Scanner(line, { file, line: i + 1, text: line }).tokens);
}
