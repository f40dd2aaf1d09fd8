import type { Model } from "../../model/model.js";
import { analyzePage } from "./analyze.js";
import { benchPage } from "./bench.js";
import { bifurcatePage } from "./bifurcate/page.js";
import { checkPage } from "./check.js";
import { commandLine } from "./command.js";
import { type Page, pageText } from "./page.js";
import { sensitivityPage } from "./sensitivity.js";
import { simulatePage } from "./simulate/page.js";
import { sweepPage } from "./sweep/page.js";

const PAGES = {
  analyze: analyzePage,
  bench: benchPage,
  bifurcate: bifurcatePage,
  check: checkPage,
  sensitivity: sensitivityPage,
  simulate: simulatePage,
  sweep: sweepPage,
};

/** The name of a command that studies a model. */
export type Kind = keyof typeof PAGES;
export type ResultOf<Name extends Kind> = Parameters<(typeof PAGES)[Name]>[0];

export function reportText<Name extends Kind>(
  kind: Name,
  result: ResultOf<Name>,
  model: Model,
  options: object,
): string {
  const pages: { [Each in Kind]: (result: ResultOf<Each>, model: Model) => Page } = PAGES;
  const page = pages[kind](result, model);
  const notes = [...(page.notes ?? []), ...model.notes];
  return pageText({ ...page, notes }, model, commandLine([kind, model.source.file], options));
}
