import { asGroup, errorAt, isSymbol, isWord, type Token, written } from "./tokens.js";

/** Two numbers with a dash between them. */
function dashed([low, dash, high, extra]: Token[]): [number, number] | undefined {
  const isPair = low?.kind === "number" && isSymbol(dash, "-") && high?.kind === "number" && !extra;
  return isPair ? [low.value, high.value] : undefined;
}

function isRising(tokens: Token[]): boolean {
  const [low, high] = dashed(tokens) ?? [0, 0];
  return low < high;
}

function checkDash(tokens: Token[]): void {
  const [low, high] = dashed(tokens) ?? [];
  if (low === undefined) return;
  const [, dash, last] = tokens;
  const isTight = !dash.spaced && !last.spaced;
  if (low === 10 && isTight && written(dash) !== "-" && Number.isInteger(high)) {
    const problem = "This looks like a power of ten that lost its superscript.";
    throw errorAt(dash, problem, `Write 1e-${high}, or put spaces around the sign to subtract.`);
  }
  if (isRising(tokens) && (written(dash) === "–" || (isTight && !Number.isInteger(low)))) {
    const mend = `Give one value, and the range as a prior: ${low} ~ uniform(${low}, ${high}).`;
    throw errorAt(dash, "This could be a range, or a difference.", mend);
  }
}

/** Refuses what a paper's table prints beside a value, where it would pass as arithmetic. */
export function checkPastedValue(tokens: Token[]): void {
  checkDash(tokens);
  const [first, second, third, fourth] = tokens;
  if (first?.kind !== "number") return;
  if (tokens.length === 2 && second.kind === "group" && (second.spaced || second.text === "[")) {
    const { items } = second;
    if (isRising(items) || (items.length === 1 && items[0].kind === "number")) {
      const problem = `"${written(second)}" could be a range or a reference, or a factor.`;
      throw errorAt(second, problem, 'Put a "#" before it to make it a comment, or a "*" to multiply.');
    }
  }
  const isInverse = isSymbol(third, "^") && isSymbol(asGroup(fourth, "(")?.items[0], "-") && tokens.length === 4;
  if (isInverse && isWord(second, "d", "h", "y")) {
    const mend = `Put a "#" before a unit to make it a comment, or write ${first.text}/${second.text} to divide.`;
    throw errorAt(second, `"${second.text}" could be a unit, or a name of the model.`, mend);
  }
}

/** Refuses `S(0) = S0 ≥ 0`, which would start S at 1. */
export function checkPastedStart(tokens: Token[]): void {
  const [sign, last] = tokens.slice(-2);
  if (!isSymbol(sign, ">", ">=") || last.kind !== "number" || last.value !== 0) return;
  const problem = `"${written(sign)} 0" makes this a condition, whose value is 1 or 0.`;
  throw errorAt(sign, problem, "Remove it, or put the condition in brackets if that is meant.");
}
