import { InputError } from "../common/errors.js";
import type { Prior } from "../model/model.js";
import { canonicalName, evaluateNumber } from "../model/settings.js";
import type { GridAxis } from "./grid.js";

/** Splits at the separators that stand outside brackets. */
export function splitOutside(text: string, separator: string): string[] {
  const parts = [""];
  let depth = 0;
  for (const character of text) {
    if ("([".includes(character)) depth++;
    if (")]".includes(character)) depth--;
    if (character === separator && depth === 0) parts.push("");
    else parts[parts.length - 1] += character;
  }
  return parts.map((part) => part.trim());
}

/** Refuses `a=1,b=2` and `a=1 b=2`, which other programs take in one flag. */
export function refuseSeveral(flag: string, text: string): void {
  const items = text.trim().split(/(?<=[^\s=~,;[(])(?:\s*[,;]\s*|\s+)(?=\p{L}[^\s,;=~<>!]*\s*(?:~|=(?!=)))/u);
  const isWhole = (item: string) => /[=~]/.test(item) && item.split("(").length === item.split(")").length;
  if (items.length === 1 || !items.every(isWhole)) return;
  throw new InputError(`${flag} takes one name.`, `Repeat it: ${items.map((item) => `${flag} "${item}"`).join(" ")}`);
}

/** Reads repeats of a flag of the form `name`, separator, value. */
export function parseNamed<Value>(
  flag: string,
  texts: readonly string[],
  separator: RegExp,
  example: string,
  parse: (value: string, origin: string) => Value,
): Record<string, Value> {
  const values = new Map<string, Value>();
  for (const text of texts) {
    refuseSeveral(flag, text);
    const at = text.search(separator);
    const value = text.slice(at + 1).trim();
    if (at < 1 || !value)
      throw new InputError(`${flag} ${text} is not understood.`, `Write it as in ${flag} ${example}`);
    const name = canonicalName(text.slice(0, at).trim());
    if (values.has(name)) throw new InputError(`${flag} names ${name} twice.`, "Keep one of the two.");
    values.set(name, parse(value, `${flag} ${text}`));
  }
  return Object.fromEntries(values);
}

function parseAxis(text: string, origin: string): GridAxis {
  const parts = splitOutside(text, ":");
  const lists = parts.map((part) => splitOutside(part, ","));
  const isList = parts.length === 1 && !lists[0].includes("");
  if (isList) return lists[0].map((value) => evaluateNumber(value, origin));
  const log = parts.length === 4 && parts[3].toLowerCase() === "log";
  if ((parts.length !== 3 && !log) || lists.some((list) => list.length > 1 || !list[0])) {
    throw new InputError(
      `${origin} is not understood.`,
      "Write from:to:count (0.1:1:50), from:to:count:log (1e-4:1e-1:50:log) or a list (0.1,0.2,0.5).",
    );
  }
  const [from, to, count] = parts.slice(0, 3).map((value) => evaluateNumber(value, origin));
  return { from, to, count, log };
}

/** Reads the repeats of `--grid`. */
export function parseGrid(texts: readonly string[]): Record<string, GridAxis> {
  return parseNamed("--grid", texts, /=/, "beta=0.1:1:50", parseAxis);
}

/** Reads `uniform(0.1, 1)`. An open side of a truncated normal is written `inf`. */
export function parsePrior(text: string, origin: string): Prior {
  const call = /^([\w-]+)\s*\((.*)\)$/s.exec(text.trim());
  if (!call) throw new InputError(`${origin} names no distribution.`, "Write it as in --sample 'beta~uniform(0.1,1)'");
  if (/(^|,)\s*\p{L}+\s*=(?!=)/u.test(call[2])) {
    throw new InputError(
      `${origin} names its arguments.`,
      "Give just their values, in order, as in normal(mean, sd) and gamma(shape, scale).",
    );
  }
  const args = (call[2].trim() ? splitOutside(call[2], ",") : []).map((argument) => {
    const infinite = /^([+−-]?)(inf|infinity|∞)$/i.exec(argument);
    if (!infinite) return evaluateNumber(argument, origin);
    return ["", "+"].includes(infinite[1]) ? Infinity : -Infinity;
  });
  return { distribution: call[1], args };
}

/** Reads the repeats of `--sample`. */
export function parseSample(texts: readonly string[]): Record<string, Prior> {
  return parseNamed("--sample", texts, /[~∼=]/, "'beta~uniform(0.1,1)'", parsePrior);
}

/** Reads `--spread`: `20%` or `0.2`. */
export function parseSpread(text: string): number {
  return evaluateNumber(text.replace(/^\s*(±|\+\/?-)/, ""), `--spread ${text}`);
}
