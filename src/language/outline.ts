import { didYouMean } from "../common/suggest.js";
import { isEvent, OPERATORS } from "./lines.js";
import { readTarget, type Target } from "./targets.js";
import { errorAt, findSymbol, isOperand, isSymbol, isWord, type Span, splitAt, type Token } from "./tokens.js";

export interface AssignmentOutline {
  target: Target;
  value: Span;
}

/** A statement whose expressions are still tokens: they can be read only when all of the model's names are known. */
export type Outline = { first: Token } & (
  | ({ kind: "definition" | "equation" | "initial" | "dfe"; prior?: Span } & AssignmentOutline)
  | { kind: "flow"; from?: Target; to?: Target; rate: Span }
  | { kind: "infected"; compartments: Target[] }
  | { kind: "until"; value: Span }
  | { kind: "index"; names: Target[]; from: Span; to: Span }
  | { kind: "event"; time: Span; every?: Span; assignments: AssignmentOutline[] }
);

const FLOW = "A flow is written S -> I : rate, an inflow -> S : rate, and an outflow I -> : rate.";
const EVENT = "An event is written at 30: S = 0.6*S, V = V + 0.4*S.";
const INDEX = "Strata are declared as index a, b in 1..16.";
const INFECTED = "List them with commas: infected E, I.";
const DFE = "Write dfe S = expression.";

function after(tokens: Token[], at: number, end?: number): Span {
  return { tokens: tokens.slice(at + 1, end), anchor: tokens[at] };
}

function plainTarget(span: Span, mend: string): Target {
  const target = readTarget(span, mend);
  if (target.kind === "definition") return target;
  throw errorAt(span.tokens[0], `Only the name "${target.name}" belongs here.`, mend);
}

function assignments(span: Span, mend: string): AssignmentOutline[] {
  return splitAt(span.tokens, span.anchor, ",", ";").map(({ tokens, anchor }, i, all) => {
    const equals = findSymbol(tokens, "=");
    if (equals < 0) {
      const inNumber = tokens[0]?.kind === "number" && all[i - 1]?.tokens.at(-1)?.kind === "number";
      if (inNumber) throw errorAt(anchor, "A number cannot hold a comma.", "Write 0.5 for 0,5 and 1000 for 1,000.");
      throw errorAt(tokens[0] ?? anchor, 'A compartment, "=" and its value are expected here.', mend);
    }
    return { target: plainTarget({ tokens: tokens.slice(0, equals), anchor }, mend), value: after(tokens, equals) };
  });
}

function flow(tokens: Token[], arrow: number): Outline {
  const colon = findSymbol(tokens, ":");
  const second = tokens.slice(arrow + 1).find((token) => isSymbol(token, "->"));
  if (second) throw errorAt(second, "A flow has one arrow.", "Write each flow on a line of its own, with its rate.");
  if (colon < arrow) throw errorAt(tokens[arrow], 'This flow has no ":" with a rate after it.', FLOW);
  const [from, to] = [{ tokens: tokens.slice(0, arrow), anchor: tokens[arrow] }, after(tokens, arrow, colon)].map(
    (end) =>
      end.tokens.every((token) => token.text === "∅" || token.text === "0") ? undefined : plainTarget(end, FLOW),
  );
  if (!from && !to) throw errorAt(tokens[arrow], "This flow names no compartment.", FLOW);
  return { kind: "flow", first: tokens[0], from, to, rate: after(tokens, colon) };
}

function event(tokens: Token[]): Outline {
  const colon = findSymbol(tokens, ":");
  const start = isWord(tokens[1], "t") && isSymbol(tokens[2], "=", "==") ? 2 : 0;
  const comma = tokens.slice(0, colon).find((token, i) => isSymbol(token, ",") && tokens[i + 1].spaced);
  if (comma) throw errorAt(comma, "An event has one time.", 'Write a line for each, or repeat it with "every".');
  const every = tokens.findIndex(
    (token, i) => i > start + 1 && i < colon && isWord(token, "every") && isOperand(tokens[i - 1]),
  );
  return {
    kind: "event",
    first: tokens[0],
    time: after(tokens, start, every < 0 ? colon : every),
    every: every < 0 ? undefined : after(tokens, every, colon),
    assignments: assignments(after(tokens, colon), EVENT),
  };
}

/** `index a, b in 1..4, c in 1..2` is two statements. */
function indices(tokens: Token[]): Outline[] {
  const outlines: Outline[] = [];
  let names: Target[] = [];
  for (const { tokens: part, anchor } of splitAt(tokens.slice(1), tokens[0], ",")) {
    names.push(plainTarget({ tokens: part.slice(0, 1), anchor }, INDEX));
    if (part.length === 1) continue;
    const dots = findSymbol(part, "..");
    if (!isWord(part[1], "in") || dots < 0) break;
    outlines.push({ kind: "index", first: tokens[0], names, from: after(part, 1, dots), to: after(part, dots) });
    names = [];
  }
  if (names.length > 0) throw errorAt(tokens[0], 'An index needs "in" and a range of whole numbers.', INDEX);
  return outlines;
}

function assignment(tokens: Token[], equals: number): Outline {
  const mend = "Write name = …, dS/dt = …, S' = … or S(0) = ….";
  const target = readTarget({ tokens: tokens.slice(0, equals), anchor: tokens[equals] }, mend);
  const tilde = findSymbol(tokens, "~");
  const outline = { kind: target.kind, first: tokens[0], target };
  if (tilde < 0) return { ...outline, value: after(tokens, equals) };
  if (target.kind === "equation") {
    throw errorAt(
      tokens[tilde],
      "An equation cannot have a prior.",
      "Put the prior on a parameter or an initial value.",
    );
  }
  return { ...outline, value: after(tokens, equals, tilde), prior: after(tokens, tilde) };
}

function notAStatement(tokens: Token[]): Error {
  const [first, second, third] = tokens;
  if (isSymbol(first, "%") || (isSymbol(first, "/") && isSymbol(second, "/", "*"))) {
    return errorAt(first, "This is not a statement.", "A comment starts with #.");
  }
  if (isSymbol(first, ...OPERATORS, "=", "~")) {
    return errorAt(
      first,
      `A statement cannot start with "${first.text}".`,
      "Indent the line to continue the one above.",
    );
  }
  const tilde = tokens[findSymbol(tokens, "~")];
  if (tilde) return errorAt(tilde, "A prior needs a value before it.", "Write beta = 0.5 ~ uniform(0.1, 1).");
  if (isSymbol(second, "==", ":") || (isSymbol(second, "<") && isSymbol(third, "-"))) {
    return errorAt(second, 'A definition is written with "=".', `Write ${first.text} = ….`);
  }
  const forms =
    "Write name = …, dS/dt = …, S -> I : rate or S(0) = …, or start with infected, until, index, dfe or at.";
  const keyword = first.kind === "name" ? didYouMean(first.text, ["infected", "until", "index"]) : undefined;
  return errorAt(first, "This is not a statement.", keyword ?? `${forms} A comment starts with #.`);
}

/** Tells a statement's form. A keyword counts only where the line cannot be about something of that name. */
export function outlineStatement(tokens: Token[]): Outline[] {
  const [first, second] = tokens;
  const [equals, arrow] = [findSymbol(tokens, "="), findSymbol(tokens, "->")];
  if (isEvent(tokens)) return [event(tokens)];
  if (arrow >= 0 && (equals < 0 || arrow < equals)) return [flow(tokens, arrow)];
  if (isWord(first, "index") && second?.kind === "name") return indices(tokens);
  if (isWord(first, "dfe") && second?.kind === "name") {
    return assignments(after(tokens, 0), DFE).map((parts) => ({ kind: "dfe", first, ...parts }));
  }
  if (isWord(first, "at") && (second?.kind === "number" || second?.kind === "name")) {
    throw errorAt(first, 'This event has no ":" after its time.', EVENT);
  }
  if (equals > 0) return [assignment(tokens, equals)];
  const rest = after(tokens, isSymbol(second, ":") ? 1 : 0);
  if (isWord(first, "until")) return [{ kind: "until", first, value: rest }];
  if (!isWord(first, "infected")) throw notAStatement(tokens);
  const compartments = splitAt(rest.tokens, rest.anchor, ",").map((span) => plainTarget(span, INFECTED));
  return [{ kind: "infected", first, compartments }];
}
