import { InputError } from "../common/errors.js";
import { didYouMean } from "../common/suggest.js";
import { FUNCTIONS_OF_ONE, type Reference } from "../language/syntax.js";

const LONGEST_PRODUCT = 64;
const UNIT = /^(per|(hour|day|week|month|year|yr)s?)$/;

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

/** The mend for names that were run together. */
export function asProduct(word: string, names: readonly string[]): string | undefined {
  const factors = spelledBy(word, new Set([...names, "t"])) ?? [];
  return factors.length > 1 ? `Did you mean ${factors.join("*")}?` : undefined;
}

export function unknownName({ name, place }: Pick<Reference, "name" | "place">, names: readonly string[]): InputError {
  const mend =
    (FUNCTIONS_OF_ONE.includes(name) ? `A function needs brackets: ${name}(x).` : undefined) ??
    (UNIT.test(name) ? 'A value has no unit here. Put a "#" before the unit to make it a comment.' : undefined) ??
    asProduct(name, names) ??
    didYouMean(name, names) ??
    `Define it in the model, as in: ${name} = 0.1`;
  return new InputError(`Unknown name "${name}".`, mend, place);
}
