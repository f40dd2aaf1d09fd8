import type { Statement } from "../language/syntax.js";

export type Line<Kind extends Statement["kind"]> = Extract<Statement, { kind: Kind }>;

export function linesOf<Kind extends Statement["kind"]>(statements: readonly Statement[], kind: Kind): Line<Kind>[] {
  return statements.filter((statement): statement is Line<Kind> => statement.kind === kind);
}
