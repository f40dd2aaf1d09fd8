import { append } from "../common/append.js";
import type { Outline } from "./outline.js";
import type { Vocabulary } from "./syntax.js";
import type { Target } from "./targets.js";
import type { Token } from "./tokens.js";

function* namesIn(tokens: Token[]): Generator<string> {
  for (const token of tokens) {
    if (token.kind === "name") yield token.text;
    else if (token.kind === "group") yield* namesIn(token.items);
  }
}

/** The definitions that are written `x(t) = …`, or that lead to the time, a series or a compartment. */
function varyingNames(outlines: Outline[], compartments: Set<string>, defined: Set<string>): string[] {
  const varying = new Set(["t", ...compartments, ...["series", "steps"].filter((name) => !defined.has(name))]);
  const users = new Map<string, string[]>();
  for (const outline of outlines) {
    if (outline.kind !== "definition") continue;
    if (outline.target.ofTime) varying.add(outline.target.name);
    for (const name of namesIn(outline.value.tokens)) append(users, name, outline.target.name);
  }
  // The loop also visits what it adds.
  for (const name of varying) for (const user of users.get(name) ?? []) varying.add(user);
  return [...varying].filter((name) => defined.has(name));
}

function namesOf(targets: Target[]): Set<string> {
  return new Set(targets.map((target) => target.name));
}

/** The names that the statements define, in the order of their first appearance. */
export function collectVocabulary(outlines: Outline[]): Required<Vocabulary> {
  const compartments = outlines.flatMap((outline) => {
    if (outline.kind === "flow") return [outline.from ?? [], outline.to ?? []].flat();
    return outline.kind === "equation" ? [outline.target] : [];
  });
  const definitions = outlines.flatMap((outline) => (outline.kind === "definition" ? [outline.target] : []));
  const indices = outlines.flatMap((outline) => (outline.kind === "index" ? outline.names : []));
  return {
    compartments: [...namesOf(compartments)],
    others: [...namesOf([...definitions, ...indices])],
    arrays: [...namesOf([...compartments, ...definitions].filter((target) => target.subscripts))],
    indices: [...namesOf(indices)],
    varying: varyingNames(outlines, namesOf(compartments), namesOf(definitions)),
  };
}
