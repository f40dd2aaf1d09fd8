import { LIMITS } from "../../common/limits.js";
import { VERSION } from "../../common/package.js";
import type { Model } from "../../model/model.js";
import { noteList, paragraph, section } from "./blocks.js";
import { clipped, html, Markup } from "./markup.js";
import { SCRIPT } from "./script.js";
import { STYLE } from "./style.js";

export interface Page {
  title: string;
  /** The result in one sentence. */
  lead: string;
  /** Warnings, which come before any figure. */
  notes?: readonly string[];
  /** The most important first: where the file would grow too large, later ones are left out. */
  blocks: readonly Markup[];
}

const LONGEST_TEXT = 100_000;
/** For the page's own frame, style and script. */
const FRAME_BYTES = 20_000;

const sizeOf = ({ text }: Markup) => Buffer.byteLength(text) + 1;

function modelSection({ source }: Model): Markup[] {
  const files = Object.keys(source.dataFiles);
  return section(
    "Model",
    html`<pre class="model">${clipped(source.text.trimEnd(), LONGEST_TEXT)}</pre>`,
    source.text.length > LONGEST_TEXT && paragraph(`The rest is in ${source.file}.`),
    files.length > 0 && paragraph(clipped(`It reads ${files.join(", ")}.`, 2000)),
  );
}

function blocksWithin(blocks: readonly Markup[], bytes: number): Markup[] {
  let room = bytes;
  const kept = blocks.filter((block) => {
    const fits = sizeOf(block) <= room;
    if (fits) room -= sizeOf(block);
    return fits;
  });
  if (kept.length === blocks.length) return kept;
  const missing = `${blocks.length - kept.length} of the figures and tables`;
  return [...kept, noteList([`There was no room for ${missing}. Ask for fewer measures at a time.`])];
}

/** The whole file. It ends with the model and the command that reproduces it. */
export function pageText({ title, lead, notes = [], blocks }: Page, model: Model | undefined, command: string): string {
  const opening = html`<h1>${title}</h1>\n<p class="lead">${lead}</p>\n${noteList([...new Set(notes)])}`;
  const closing = html`${model && modelSection(model)}
${section("Reproduce", html`<pre class="command">${clipped(command, LONGEST_TEXT)}</pre>`)}`;
  const body = blocksWithin(blocks, LIMITS.reportBytes - FRAME_BYTES - sizeOf(opening) - sizeOf(closing));
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${title}</title>
<style>${new Markup(STYLE)}</style>
</head>
<body>
<main>
${opening}
${body.map((block) => html`${block}\n`)}
${closing}
</main>
<footer>Made by episweep ${VERSION}.</footer>
<div id="marker" hidden></div>
<div id="readout" role="tooltip" hidden></div>
<script>${new Markup(SCRIPT)}</script>
</body>
</html>
`.text;
}
