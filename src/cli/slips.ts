// Commander refuses a word that has no place, but seldom says what to type in its stead.
import type { Command, Option } from "commander";
import { InputError } from "../common/errors.js";
import { didYouMean } from "../common/suggest.js";
import { repeated } from "./flags.js";

const HELP_FLAGS = ["-h", "--help"];

const nameOf = (option: Option) => option.long ?? (option.short as string);
const bare = (flag: string) => flag.replace(/^-+/, "");

/** The option that a word names, with or without its value: `--seed=1`, `-n100`. */
function optionOf(command: Command, word: string): Option | undefined {
  return command.options.find(({ long, short }) => long === word.split("=")[0] || short === word.slice(0, 2));
}

async function unknownFlag(command: Command, word: string, everyCommand: () => Promise<Command[]>) {
  const flag = word.split("=")[0];
  const problem = `${command.name()} has no flag ${flag}.`;
  const flags = command.options.map(nameOf);
  const same = flags.find((name) => bare(name) === bare(flag).toLowerCase());
  if (same) return new InputError(problem, `Did you mean "${same}"?`);
  const owners = (await everyCommand()).filter((other) => other.options.some((option) => nameOf(option) === flag));
  if (owners.length > 0) return new InputError(problem, `It belongs to ${owners.map((one) => one.name()).join(", ")}.`);
  const begun = flags.find((name) => flag.length > 3 && name.startsWith(flag));
  const mend = begun ? `Did you mean "${begun}"?` : didYouMean(flag, flags);
  return new InputError(problem, mend ?? `episweep ${command.name()} --help lists the flags, with examples.`);
}

/** `before` is the flag whose value stands just before the word. */
function strayWord(command: Command, word: string, before?: { option: Option; value: string }): InputError {
  const problem = `"${word}" belongs to no flag of ${command.name()}.`;
  if (!before) return new InputError(problem, "Put its flag before it, or quote a path that has spaces.");
  const [flag, { value }] = [nameOf(before.option), before];
  const isNamed = /<name[=~]/.test(before.option.flags);
  if (isNamed && !/[=~]/.test(value + word)) {
    return new InputError(problem, `Join it to the name: ${flag} "${value}${flag === "--sample" ? "~" : "="}${word}"`);
  }
  const canRepeat = before.option.parseArg === repeated && (isNamed ? /^[^=~]+[=~]./ : /^\p{L}/u).test(word);
  const mend = canRepeat ? `Give the flag again: ${flag} "${word}"` : `Quote a value of ${flag} that has spaces.`;
  return new InputError(problem, mend);
}

/** Refuses the first of a command's words that is neither a flag of it, nor a flag's value, nor an argument. */
export async function refuseSlips(
  command: Command,
  words: readonly string[],
  everyCommand: () => Promise<Command[]>,
): Promise<void> {
  if (words.some((word) => [...HELP_FLAGS, "--", "-V", "--version"].includes(word))) return;
  let room = command.registeredArguments.length;
  let before: { option: Option; value: string } | undefined;
  for (let at = 0; at < words.length; at++) {
    const word = words[at];
    if (!/^-[^\d.]/.test(word)) {
      if (room-- === 0) throw strayWord(command, word, before);
      before = undefined;
      continue;
    }
    const option = optionOf(command, word);
    if (!option) throw await unknownFlag(command, word, everyCommand);
    const attached = word.slice(nameOf(option).length + 1);
    before = option.required ? { option, value: word === nameOf(option) ? words[++at] : attached } : undefined;
  }
}
