// Undoes what Windows' cmd and word processors do to a command that was copied from the manual or from notes.

const OPENING_QUOTE = /^['‘“]/;
const CLOSING_QUOTE = /['’”]$/;

/** A word processor makes one long dash of the two before a flag. */
function withPlainDashes(word: string): string {
  return word.replace(/^[–—−]-?(?=[a-z]{2})/, "--").replace(/^[–—−](?=[a-z]$)/, "-");
}

/**
 * cmd knows no single quotes, and no shell knows curly ones: they stay in the word, and a space between them splits
 * it. A word that holds a space was quoted in earnest, so the quotes in it are its own.
 */
export function typedWords(given: readonly string[]): string[] {
  const words: string[] = [];
  for (let at = 0; at < given.length; at++) {
    const closes = (word: string, index: number) =>
      index >= at && CLOSING_QUOTE.test(index > at ? word : word.slice(1));
    const last = OPENING_QUOTE.test(given[at]) && !/\s/.test(given[at]) ? given.findIndex(closes) : -1;
    if (last < 0) words.push(withPlainDashes(given[at]));
    else
      words.push(
        given
          .slice(at, last + 1)
          .join(" ")
          .slice(1, -1),
      );
    at = Math.max(at, last);
  }
  return words;
}
