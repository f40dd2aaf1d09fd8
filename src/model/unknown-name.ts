import { InputError } from "../common/errors.js";
import { didYouMean } from "../common/suggest.js";
import type { Reference } from "../language/syntax.js";

const LONGEST_PRODUCT = 64;

/** The fewest names that spell a word, as `β`, `S` and `I` spell `βSI`. */
function spelledBy(word: string, names: ReadonlySet<string>): string[] | undefined {
  if (word.length > LONGEST_PRODUCT) return undefined;
  const prefixes: (string[] | undefined)[] = [[]];
  for (let end = 1; end <= word.length; end++) {
    for (let start = 0; start < end; start++) {
      const [before, last] = [prefixes[start], word.slice(start, end)];
      const fewest = prefixes[end]?.length ?? Number.POSITIVE_INFINITY;
      if (before && names.has(last) && before.length + 1 < fewest) prefixes[end] = [...before, last];
    }
  }
  return prefixes[word.length];
}

export function unknownName({ name, place }: Pick<Reference, "name" | "place">, names: readonly string[]): InputError {
  const factors = spelledBy(name, new Set([...names, "t"])) ?? [];
  const mend =
    (factors.length > 1 ? `Did you mean ${factors.join("*")}?` : undefined) ??
    (name === "e" ? "Write exp(x) for e^x." : didYouMean(name, names)) ??
    `Define it in the model, as in: ${name} = 0.1`;
  return new InputError(`Unknown name "${name}".`, mend, place);
}
