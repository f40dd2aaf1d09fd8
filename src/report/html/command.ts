import { shellWord } from "../../store/shell.js";

/** Options that change no result. */
const UNSHOWN = new Set("out shard slurm sbatch signal onProgress onWarning summaryOnly".split(" "));
const FLAGS: Record<string, string> = { n: "-n", measures: "--measure", parameters: "--parameter" };

/** Double quotes work alike in bash, PowerShell and cmd, unless the text holds something that one of them expands. */
function quoted(word: string): string {
  if (/^[\w+=:./-]+$/.test(word)) return word;
  return /["$`!]|\\(\\|$)/.test(word) ? shellWord(word) : `"${word}"`;
}

/** An axis, a range, a prior or a number, as its flag writes it. */
function valueText(value: unknown): string {
  if (typeof value !== "object" || value === null) return String(value).replace(/^(-?)Infinity$/, "$1inf");
  if ("length" in value) return Array.from(value as ArrayLike<unknown>, valueText).join(",");
  const { from, to, count, log, distribution, args } = value as Record<string, unknown>;
  if (distribution !== undefined) return `${distribution}(${valueText(args)})`;
  return [from, to, count, log ? "log" : undefined].filter((part) => part !== undefined).join(":");
}

function flagWords(name: string, value: unknown): string[] {
  const flag = FLAGS[name] ?? `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
  if (typeof value === "boolean") return value ? [flag] : [];
  if (Array.isArray(value)) return value.flatMap((item) => [flag, valueText(item)]);
  if (typeof value !== "object" || value === null) return [flag, valueText(value)];
  return Object.entries(value).flatMap(([key, item]) => [
    flag,
    key + (name === "sample" ? "~" : "=") + valueText(item),
  ]);
}

/** The command line that does what a library call with these options does. */
export function commandLine(words: readonly string[], options: object): string {
  const given = Object.entries(options).filter(([name, value]) => value !== undefined && !UNSHOWN.has(name));
  return ["episweep", ...words, ...given.flatMap(([name, value]) => flagWords(name, value))].map(quoted).join(" ");
}
