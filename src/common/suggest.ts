/** Edits between two words, where swapping two neighbours counts as one. */
function editDistance(a: string, b: string): number {
  let older: number[] = [];
  let above = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(above[j] + 1, row[j - 1] + 1, above[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) row[j] = Math.min(row[j], older[j - 2] + 1);
    }
    [older, above] = [above, row];
  }
  return above[b.length];
}

const GREEK = (
  "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma " +
  "sigma tau upsilon phi chi psi omega"
).split(" ");

/** Lower case with Greek letters spelled out, so that `β` is taken for a slip of `beta`. */
function plainSpelling(word: string): string {
  return word
    .slice(0, 64)
    .toLowerCase()
    .replace(/[α-ω]/g, (letter) => GREEK[letter.charCodeAt(0) - "α".charCodeAt(0)]);
}

/** `Did you mean "beta"?`, or nothing where no candidate is close. */
export function didYouMean(word: string, candidates: Iterable<string>): string | undefined {
  const plain = plainSpelling(word);
  let best: string | undefined;
  let limit = Math.min(3, Math.floor((plain.length + 1) / 3)) + 1;
  for (const candidate of candidates) {
    const distance = editDistance(plain, plainSpelling(candidate));
    if (distance < limit && candidate !== word) [best, limit] = [candidate, distance];
  }
  return best === undefined ? undefined : `Did you mean "${best}"?`;
}

/** The first few of a list of names, for a message. */
export function listNames(names: readonly string[], most = 12): string {
  const shown = names.slice(0, most).join(", ");
  return names.length > most ? `${shown} and ${names.length - most} more` : shown;
}
