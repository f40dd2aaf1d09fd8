/** Text that is safe to put in a page as it is. Everything else is escaped on its way in. */
export class Markup {
  constructor(readonly text: string) {}
}

export type Content = Markup | string | number | false | undefined | readonly Content[];

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

/** Control characters are dropped as well: XML forbids them, so a saved figure would not open. */
export function escapeText(text: string): string {
  return text.replace(/[&<>"]|[^\P{Cc}\t\n]|[\uFFFE\uFFFF]/gu, (character) => ENTITIES[character] ?? "");
}

function render(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (Array.isArray(content)) return content.map(render).join("");
  return content === false || content === undefined ? "" : escapeText(String(content));
}

/** A template of HTML or SVG. Attributes must be in double quotes. */
export function html(parts: TemplateStringsArray, ...contents: Content[]): Markup {
  return new Markup(parts.reduce((text, part, at) => text + render(contents[at - 1]) + part));
}

/** JSON that cannot end the script element that holds it. */
export function jsonScript(value: unknown): Markup {
  return html`<script type="application/json">${new Markup(JSON.stringify(value).replaceAll("<", "\\u003c"))}</script>`;
}

/** At most `most` characters, with an ellipsis where some are cut. */
export function clipped(text: string, most: number): string {
  return text.length <= most ? text : `${text.slice(0, most - 1)}…`;
}
