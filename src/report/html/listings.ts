import type { Model } from "../../model/model.js";
import type { RunStatus } from "../../studies/status.js";
import { statusText } from "../text/status.js";
import { counted, percentText } from "../text/terminal.js";
import { paragraph, section } from "./blocks.js";
import { commandLine } from "./command.js";
import { html } from "./markup.js";
import { pageText } from "./page.js";

/** The report of `models`: each with its text. */
export function modelsText(models: readonly { name: string; text: string }[], words: string[], report: string): string {
  const blocks = models.flatMap(({ name, text }) => section(name, html`<pre>${text.trimEnd()}</pre>`));
  const page = { title: "Bundled models", lead: "Any command takes these names in place of a file.", blocks };
  return pageText(page, undefined, commandLine(["models", ...words], { report }));
}

/** The report of `status`. */
export function progressText(directory: string, status: RunStatus, model: Model, report: string): string {
  const { done, points } = status;
  const page = {
    title: `Status of ${directory}`,
    lead: `${percentText(done, points)} of ${counted(points, "point")} are done.`,
    blocks: [
      paragraph(html`<progress value="${done}" max="${points}"></progress>`),
      html`<pre>${statusText(directory, status)}</pre>`,
    ],
  };
  return pageText(page, model, commandLine(["status", directory], { report }));
}
