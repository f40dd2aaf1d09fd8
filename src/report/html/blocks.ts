import { countText } from "../../common/count-text.js";
import { type Content, clipped, html, Markup } from "./markup.js";

const MOST_ROWS = 400;
const MOST_NOTES = 40;
const LONGEST_NOTE = 2000;

/** A heading with its content, or nothing where there is no content. */
export function section(title: string, ...contents: (Markup | false | undefined)[]): Markup[] {
  const blocks = contents.filter((content): content is Markup => content instanceof Markup && content.text !== "");
  return blocks.map((block, at) => (at === 0 ? html`<h2>${title}</h2>\n${block}` : block));
}

export function paragraph(...contents: Content[]): Markup {
  return html`<p>${contents}</p>`;
}

/** The first `textColumns` are set to the left, and the others, of numbers, to the right. Empty columns are left out. */
export function table(header: readonly Content[], rows: readonly (readonly Content[])[], textColumns = 1): Markup {
  if (rows.length === 0) return html``;
  const columns = [...header.keys()].filter((column) => rows.some((row) => row[column] || row[column] === 0));
  const side = (column: number) => column >= textColumns && html` class="number"`;
  const head = columns.map((column) => html`<th${side(column)}>${header[column]}</th>`);
  const body = rows
    .slice(0, MOST_ROWS)
    .map((row) => html`<tr>${columns.map((column) => html`<td${side(column)}>${row[column]}</td>`)}</tr>\n`);
  const rest = rows.length > MOST_ROWS && paragraph(`The first ${MOST_ROWS} of ${countText(rows.length)} rows.`);
  return html`<div class="scroll"><table><thead><tr>${head}</tr></thead><tbody>${body}</tbody></table></div>${rest}`;
}

/** Warnings, which keep their lines and the excerpts in them. */
export function noteList(notes: readonly string[]): Markup {
  const shown = notes.slice(0, MOST_NOTES).map((note) => clipped(note, LONGEST_NOTE));
  if (notes.length > MOST_NOTES) shown.push(`And ${countText(notes.length - MOST_NOTES)} more.`);
  return html`${shown.map((note) => html`<p class="${/\^$/m.test(note) ? "note excerpt" : "note"}">${note}</p>`)}`;
}

/** Content that is shown on a click. */
export function folded(summary: string, content: Markup): Markup {
  return content.text ? html`<details><summary>${summary}</summary>${content}</details>` : content;
}
