import { InputError, type Place } from "../common/errors.js";

interface Located {
  /** In canonical spelling. For a group, its opening bracket. */
  text: string;
  place: Place;
  /** Whether a blank or the start of the line comes before it. */
  spaced: boolean;
}

export type NumberToken = Located & { kind: "number"; value: number };
/** A pair of brackets with what is between them. */
export type Group = Located & { kind: "group"; items: Token[] };
export type Token = (Located & { kind: "name" | "text" | "symbol" }) | NumberToken | Group;

export function isSymbol(token: Token | undefined, ...symbols: string[]): boolean {
  return token?.kind === "symbol" && symbols.includes(token.text);
}

export function isWord(token: Token | undefined, ...words: string[]): boolean {
  return token?.kind === "name" && words.includes(token.text);
}

export function asGroup(token: Token | undefined, bracket: string): Group | undefined {
  return token?.kind === "group" && token.text === bracket ? token : undefined;
}

export function isOperand(token: Token | undefined): boolean {
  return token !== undefined && token.kind !== "symbol";
}

export function findSymbol(tokens: Token[], ...symbols: string[]): number {
  return tokens.findIndex((token) => isSymbol(token, ...symbols));
}

/** What the brackets of `S(t)` and `S(0)` hold; nothing for any other token. */
export function timeArgument(token: Token | undefined): "t" | "0" | undefined {
  const items = asGroup(token, "(")?.items;
  if (items?.length !== 1) return undefined;
  if (isWord(items[0], "t")) return "t";
  return items[0].kind === "number" && items[0].value === 0 ? "0" : undefined;
}

/** Tokens that should make one expression, with the token to blame if there are none. */
export interface Span {
  tokens: Token[];
  anchor: Token;
}

/** Cuts at each separator. `anchor` is the token before them all. */
export function splitAt(tokens: Token[], anchor: Token, ...separators: string[]): Span[] {
  const spans: Span[] = [{ tokens: [], anchor }];
  for (const token of tokens) {
    if (isSymbol(token, ...separators)) spans.push({ tokens: [], anchor: token });
    else spans[spans.length - 1].tokens.push(token);
  }
  return spans;
}

/** A token as the user wrote it, cut short for a message. */
export function written({ place }: Token): string {
  const text = place.text.slice(place.column - 1, place.column - 1 + place.length);
  return text.length > 40 ? `${text.slice(0, 40)}…` : text;
}

export function errorAt(token: Token, problem: string, mend?: string): InputError {
  return new InputError(problem, mend, token.place);
}
