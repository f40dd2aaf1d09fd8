import { InputError } from "../common/errors.js";

/** A word that a POSIX shell takes literally. */
export function shellWord(text: string): string {
  return /^[\w@%+=:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

/** A path as the user would type it into this system's shell. */
export function typedPath(path: string): string {
  const safe = path.startsWith("-") ? `./${path}` : path;
  if (process.platform !== "win32") return shellWord(safe);
  return /^[\w.:\\/-]+$/.test(safe) ? safe : `"${safe.replace(/\\$/, "")}"`;
}

/** Splits at spaces outside quotes, as a shell would, but expands nothing. */
export function splitWords(text: string): string[] {
  const piece = /"([^"]*)"|'([^']*)'|\\(.)|([^\s"'\\])/gs;
  const word = new RegExp(`(?:${piece.source})+`, "gs");
  if (text.replace(word, "").trim()) throw new InputError(`A quote is left open in: ${text}`, "Close it.");
  return (text.match(word) ?? []).map((found) => found.replace(piece, "$1$2$3$4"));
}
