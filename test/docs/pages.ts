import { readdirSync, readFileSync } from "node:fs";
import { packagePath } from "../../src/common/package.js";

/** The manual's pages, by their paths from the root of the package. */
export const PAGES = [
  "README.md",
  ...readdirSync(packagePath("docs"))
    .filter((file) => file.endsWith(".md"))
    .map((file) => `docs/${file}`),
];

export function textOf(page: string): string {
  return readFileSync(packagePath(page), "utf8").replaceAll("\r\n", "\n");
}

const FENCE = /^```(\w*)\n(.*?)^```$/gms;

export interface Block {
  language: string;
  code: string;
  /** The paragraph before it. */
  lead: string;
}

export function blocksOf(page: string): Block[] {
  const text = textOf(page);
  return [...text.matchAll(FENCE)].map(({ 1: language, 2: code, index }) => ({
    language,
    code,
    lead: text.slice(0, index).trimEnd().split("\n\n").at(-1) ?? "",
  }));
}

export function proseOf(page: string): string {
  return textOf(page).replace(FENCE, "");
}
