import {
  asGroup,
  errorAt,
  isOperand,
  isSymbol,
  isWord,
  type NumberToken,
  type Token,
  timeArgument,
  written,
} from "./tokens.js";

/** The operators that the latest operand stands under, as `b` in `a/b` and `a^-b`. */
export interface Position {
  divisor: boolean;
  exponent: boolean;
  negated: boolean;
}

/** `(2)`, `(2.1)` or `(2b)`, set apart at the end of a line. */
export function looksLikeEquationNumber(token: Token | undefined): boolean {
  if (!token?.spaced || !asGroup(token, "(")) return false;
  return /^\([1-9]\d?(\.\d\d?)*[a-h]?\)[\s.,;]*(#|$)/.test(token.place.text.slice(token.place.column - 1));
}

/** Refuses a product without a sign where it could be read in two ways, or is more likely a slip. */
export function checkImplicitProduct(before: Token, token: Token, position: Position): void {
  if (token.kind === "number" || (before.kind === "number" && /^_\d/.test(token.text))) {
    if (before.kind === "number" && /^_?\d{3}(?!\d)/.test(token.text)) {
      throw errorAt(
        token,
        "A number cannot have thousands separators.",
        "Write 1000000 or 1e6. Between two numbers, put a comma or an operator.",
      );
    }
    const mend = 'Put "*" or another operator between them; in a list, a comma.';
    throw errorAt(token, `An operator is missing between "${written(before)}" and "${written(token)}".`, mend);
  }
  if (before.kind === "number" && /\s%$/.test(before.text)) {
    throw errorAt(
      before,
      '"%" could be a percentage or a remainder.',
      "Write 5%*x for the one and mod(5, x) for the other.",
    );
  }
  if (looksLikeEquationNumber(token)) {
    throw errorAt(
      token,
      "This could be the number of the equation, or a factor.",
      'Remove it, or put a "*" before it.',
    );
  }
  if (timeArgument(token) && (before.kind === "group" || position.exponent)) {
    throw errorAt(
      token,
      `"${written(token)}" could be the time of what stands before it, or a factor.`,
      'Write it right after a name, as in S(t), or put a "*" before it.',
    );
  }
  if (position.divisor) {
    throw errorAt(
      token,
      `It is not clear whether "${written(token)}" belongs to the divisor: a/b c can be read in two ways.`,
      "Write a/(b*c) to divide by it, or (a/b)*c to multiply by it.",
    );
  }
  if (!position.exponent || before.kind === "group") return;
  const clear = before.kind === "number" ? token.spaced || token.kind === "group" : token.spaced && !position.negated;
  if (!clear) {
    throw errorAt(
      token,
      `It is not clear whether "${written(token)}" belongs to the exponent: a^b c can be read in two ways.`,
      "Write a^(b*c) to raise to it, or (a^b)*c to multiply by it.",
    );
  }
}

/** Refuses a number whose power of ten could be read in another way. */
export function checkNumber(
  token: NumberToken,
  next: Token | undefined,
  position: Position,
  defined: Set<string>,
): void {
  if (/[×·⋅]/.test(token.text) && (position.divisor || position.exponent || isSymbol(next, "^"))) {
    const problem = `It is not clear whether "${written(token)}" is one number here.`;
    throw errorAt(token, problem, `Write ${token.value.toExponential()} if it is, and else add brackets.`);
  }
  const [, factor, letter, exponent] = /^([\d.]+)([eE])([+-]?\d+)$/.exec(token.text) ?? [];
  if (!letter) return;
  const glued = next?.kind === "name" && !next.spaced;
  const rival = /^\d/.test(exponent) ? letter + exponent + (glued ? next.text : "") : glued ? letter : "";
  if (defined.has(rival) && factor !== "1") {
    const problem = `"${token.text}" could be a number, or ${factor} times the model's "${rival}".`;
    throw errorAt(
      token,
      problem,
      `Write ${factor}*${rival} for the product, or ${factor}*10^${exponent} for the number.`,
    );
  }
}

/** Refuses `1,000` among arguments or in a list, where the comma would part it in silence. */
export function checkCommas(tokens: Token[]): void {
  for (let i = 2; i < tokens.length; i++) {
    const [before, comma, token] = [tokens[i - 2], tokens[i - 1], tokens[i]];
    if (
      before.kind === "number" &&
      isSymbol(comma, ",") &&
      !token.spaced &&
      token.kind === "number" &&
      /^0\d/.test(token.text)
    ) {
      throw commaInNumber(before, comma, token);
    }
  }
}

function commaInNumber(before: Token, comma: Token, after: Token): Error {
  const [whole, decimal] = [`${before.text}${after.text}`, `${before.text}.${after.text}`];
  const mend =
    /^\d{3}(?!\d)/.test(after.text) && before.text !== "0"
      ? `Write ${whole} without thousands separators, or ${decimal} with a decimal point.`
      : `Write ${decimal}, with a decimal point.`;
  return errorAt(comma, `A number cannot hold a comma, as in "${before.text},${after.text}".`, mend);
}

const MENDS: Record<string, string> = {
  ",": "Commas part the arguments of a function, or the entries of a list in square brackets.",
  ";": "Part arguments and entries with commas. A matrix is written [[1, 2], [3, 4]].",
  "=": 'To compare, write "==". Each definition needs a line of its own.',
  "%": 'A percent sign follows a number, as in 5%. Write mod(a, b) for a remainder; a comment starts with "#".',
  "'": "A derivative stands only on the left of its equation. To use it elsewhere, give its right side a name.",
  "~": "A prior follows the value of a parameter: beta = 0.5 ~ uniform(0.1, 1).",
  ".": 'A name is made of letters, digits and "_", and a product is written with "*".',
  "->": "A flow needs a line of its own: S -> I : rate.",
  ":": "Write a choice as if(condition, a, b).",
};

/** The error for a token that cannot stand where it does. */
export function misplaced(tokens: Token[], at: number): Error {
  const [before, token, next] = [tokens[at - 1], tokens[at], tokens[at + 1]];
  if (before?.kind === "number" && next?.kind === "number") {
    if (token.text === ",") return commaInNumber(before, token, next);
    if (token.text === "'")
      return errorAt(token, "A number cannot have thousands separators.", "Write 1000000 or 1e6.");
  }
  const dangling = tokens.slice(0, at).findLast((earlier) => earlier.place.line < token.place.line);
  if (dangling && isSymbol(token, "=", "->")) return missingValue(dangling);
  if (isWord(token, "mod")) return errorAt(token, '"mod" is a function.', "Write mod(a, b).");
  if (isSymbol(token, "/") && isSymbol(before, "/"))
    return errorAt(token, '"//" has no meaning.', "A comment starts with #.");
  const mend = isOperand(token) ? undefined : MENDS[token.text];
  return errorAt(
    token,
    `"${written(token)}" cannot stand here.`,
    mend ?? "Check for a missing value or an operator too many.",
  );
}

export function missingValue(anchor: Token): Error {
  const where = anchor.kind === "group" ? `in "${written(anchor)}"` : `after "${written(anchor)}"`;
  return errorAt(anchor, `A value is missing ${where}.`, "Write a number, a name or an expression there.");
}
