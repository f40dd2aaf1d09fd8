import type { Place } from "../common/errors.js";
import {
  asGroup,
  errorAt,
  type Group,
  isSymbol,
  isWord,
  type Span,
  type Token,
  timeArgument,
  written,
} from "./tokens.js";

/** What a statement is about: `beta`, `S[a]'`, `dS(t)/dt`, `I[3](0)`. */
export interface Target {
  kind: "definition" | "equation" | "initial";
  name: string;
  place: Place;
  subscripts?: Group;
  /** Written with `(t)`. */
  ofTime: boolean;
}

function unwrap(tokens: Token[]): Token[] {
  return (tokens.length === 1 && asGroup(tokens[0], "(")?.items) || tokens;
}

/** The `S` of `dS/dt`, `d S/d t`, `d(S)/dt` and `d/dt S`; nothing where the tokens are no derivative. */
function differentiated(tokens: Token[]): Token[] | undefined {
  const [first] = tokens;
  const slash = tokens.findIndex((token) => isSymbol(token, "/"));
  if (slash < 0 || first.kind !== "name" || !first.text.startsWith("d")) return undefined;
  const apart = isWord(tokens[slash + 1], "d") && isWord(tokens[slash + 2], "t");
  if (!apart && !isWord(tokens[slash + 1], "dt")) {
    throw errorAt(tokens[slash + 1] ?? tokens[slash], "Derivatives are taken with respect to t.", "Write dS/dt = ….");
  }
  const rest = [...tokens.slice(1, slash), ...tokens.slice(slash + (apart ? 3 : 2))];
  if (first.text === "d") return unwrap(rest);
  if (!/^d[\p{L}_]/u.test(first.text)) return undefined;
  // The "d" may be a mathematical italic, which takes two columns.
  const skipped = String.fromCodePoint(written(first).codePointAt(0) ?? 0).length;
  const place = { ...first.place, column: first.place.column + skipped, length: first.place.length - skipped };
  return [{ ...first, text: first.text.slice(1), place }, ...rest];
}

function unexpected(name: Token, token: Token, mend: string): Error {
  if (isSymbol(token, "'")) {
    return errorAt(
      token,
      "Only first derivatives can be given.",
      "Make the first derivative a compartment of its own.",
    );
  }
  if (asGroup(token, "(")) {
    return errorAt(
      token,
      `Only (t) or (0) can follow "${name.text}" here.`,
      `A model defines no functions: write ${name.text} = … in terms of its other names. Strata take square brackets, and a change at a later time is an event.`,
    );
  }
  const dotted = isSymbol(token, ".", "-") && !token.spaced;
  const hint = dotted ? 'A name is made of letters, digits and "_".' : mend;
  return errorAt(token, `"${written(token)}" cannot follow the name "${name.text}" here.`, hint);
}

export function readTarget({ tokens, anchor }: Span, mend: string): Target {
  const derivative = tokens.length > 0 ? differentiated(tokens) : undefined;
  const [name, ...suffixes] = derivative ?? tokens;
  if (name?.kind !== "name") throw errorAt(name ?? tokens[0] ?? anchor, "A name is expected here.", mend);
  if (name.text === "t")
    throw errorAt(name, '"t" is the time, and cannot be defined or changed.', "Choose another name.");
  const target: Target = {
    kind: derivative ? "equation" : "definition",
    name: name.text,
    place: name.place,
    ofTime: false,
  };
  for (const token of suffixes) {
    const time = target.ofTime ? undefined : timeArgument(token);
    if (asGroup(token, "[") && !target.subscripts) target.subscripts = asGroup(token, "[");
    else if (isSymbol(token, "'") && target.kind === "definition") target.kind = "equation";
    else if (time === "t" && target.kind !== "initial") target.ofTime = true;
    else if (time === "0" && target.kind === "definition") target.kind = "initial";
    else if (time === "0") throw errorAt(token, "A derivative has no initial value.", `Write ${name.text}(0) = ….`);
    else throw unexpected(name, token, mend);
  }
  return target;
}
