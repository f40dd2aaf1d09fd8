import { LIMITS } from "../common/limits.js";
import { looksLikeEquationNumber } from "./ambiguity.js";
import { asGroup, errorAt, findSymbol, type Group, isOperand, isSymbol, isWord, type Token } from "./tokens.js";

const CLOSING: Record<string, string> = { "(": ")", "[": "]", "{": "}" };
export const OPERATORS = ["+", "-", "*", "/", "^", "<", "<=", ">", ">=", "==", "!=", "and", "or"];

export function tooDeep(token: Token): Error {
  const problem = `This expression is nested more than ${LIMITS.nesting} deep.`;
  return errorAt(token, problem, "Give its parts names, in definitions of their own.");
}

function closeGroup(group: Group | undefined, closing: Token): void {
  if (!group) throw errorAt(closing, `This "${closing.text}" closes no bracket.`, "Remove it, or open one before it.");
  const { line, column } = group.place;
  if (CLOSING[group.text] !== closing.text) {
    const problem = `This "${closing.text}" does not match the "${group.text}" at line ${line}, column ${column}.`;
    throw errorAt(closing, problem, `Close that one first, with "${CLOSING[group.text]}".`);
  }
  if (closing.place.line === line) {
    group.place = { ...group.place, length: closing.place.column + closing.place.length - column };
  }
}

/** Folds brackets into groups. A line goes on while one is open, and empty lines are dropped. */
export function groupBrackets(lines: Token[][]): Token[][] {
  const result: Token[][] = [];
  const open: Group[] = [];
  for (const line of lines) {
    // No bracket holds a statement, so the one that is open was meant to be closed before this line.
    if (open.length > 0 && findSymbol(line, "=", "->") >= 0) break;
    if (open.length === 0 && line.length > 0) result.push([]);
    for (const token of line) {
      const items = open.at(-1)?.items ?? result[result.length - 1];
      if (isSymbol(token, "(", "[", "{")) {
        const group: Group = { ...token, kind: "group", items: [] };
        items.push(group);
        if (open.push(group) > LIMITS.nesting) throw tooDeep(token);
      } else if (isSymbol(token, ")", "]", "}")) closeGroup(open.pop(), token);
      else items.push(token);
    }
  }
  const unclosed = open.at(-1);
  if (unclosed)
    throw errorAt(unclosed, `This "${unclosed.text}" is never closed.`, `Add a "${CLOSING[unclosed.text]}".`);
  return result;
}

export function isEvent(tokens: Token[]): boolean {
  if (!isWord(tokens[0], "at")) return false;
  const sign = tokens.find((token) => isSymbol(token, ":", "->"));
  return isSymbol(sign, ":");
}

/** Whether a list that ends in a comma goes on in `next`. A pasted equation may end in a comma too. */
function listGoesOn(statement: Token[], next: Token[]): boolean {
  const afterName = next[asGroup(next[1], "[") ? 2 : 1];
  if (isWord(statement[0], "infected") && statement[1].kind === "name") return !afterName || isSymbol(afterName, ",");
  return isSymbol(afterName, "=") && isEvent(statement);
}

function goesOn(statement: Token[], next: Token[]): boolean {
  const last = statement.at(-1);
  if (isSymbol(last, ...OPERATORS, "not", "=", "~", ":", "..")) return true;
  // As names, "and" and "or" may end or start a statement. The next line then is one of its own.
  const connected = (isWord(last, "and", "or") && isOperand(statement.at(-2))) || isWord(next[0], "and", "or");
  if (connected && findSymbol(next, "=", "->") < 0 && !isWord(next[0], "infected", "until", "index")) return true;
  if (isSymbol(last, ",")) return listGoesOn(statement, next);
  return next[0].place.column > 1 && isSymbol(next[0], ...OPERATORS, "=", "~", ":");
}

/** Drops what ends an equation in print: a comma, a full stop or a semicolon, and its number after that. */
function withoutPunctuation(tokens: Token[]): Token[] {
  const end = looksLikeEquationNumber(tokens.at(-1)) ? -2 : -1;
  return isSymbol(tokens.at(end), ",", ".", ";") ? tokens.slice(0, end) : tokens;
}

/** Parts `a = 1; b = 2` and `S(0) = 99, I(0) = 1`. The commas of an event or of `dfe` are its own. */
function separate(tokens: Token[]): Token[][] {
  if (isEvent(tokens)) return [tokens];
  const statements: Token[][] = [[]];
  const lastEquals = tokens.findLastIndex((token) => isSymbol(token, "="));
  let assigned = false;
  for (const [i, token] of tokens.entries()) {
    const current = statements[statements.length - 1];
    const isDfe = isWord(current[0], "dfe") && current[1]?.kind === "name";
    const parts = isSymbol(token, ",") && assigned && !isDfe && i < lastEquals && tokens[i + 1].kind === "name";
    if (parts || isSymbol(token, ";")) {
      statements.push([]);
      assigned = false;
    } else {
      current.push(token);
      assigned ||= isSymbol(token, "=");
    }
  }
  return statements;
}

/** The tokens of each statement. */
export function splitStatements(lines: Token[][]): Token[][] {
  const joined: Token[][] = [];
  for (const line of groupBrackets(lines)) {
    const statement = joined.at(-1);
    if (statement && goesOn(statement, line)) for (const token of line) statement.push(token);
    else joined.push(line);
  }
  return joined
    .map(withoutPunctuation)
    .flatMap(separate)
    .filter((tokens) => tokens.length > 0);
}
