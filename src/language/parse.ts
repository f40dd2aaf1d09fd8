import { InputError } from "../common/errors.js";
import { LIMITS } from "../common/limits.js";
import { plainLines } from "./decode.js";
import { ExpressionReader } from "./expression.js";
import { groupBrackets, splitStatements } from "./lines.js";
import { type AssignmentOutline, type Outline, outlineStatement } from "./outline.js";
import { checkPastedStart, checkPastedValue } from "./pasted-values.js";
import { Precedence } from "./precedence.js";
import { Scope } from "./scope.js";
import type { Assignment, Expression, ParsedFile, Reference, Statement, Vocabulary } from "./syntax.js";
import type { Target } from "./targets.js";
import { tokenise } from "./tokenise.js";
import { asGroup, type Span, splitAt, type Token } from "./tokens.js";
import { collectVocabulary } from "./vocabulary.js";

function readLines(text: string, file: string): Token[][] {
  if (Buffer.byteLength(text) > LIMITS.modelFileBytes) {
    const problem = `${file} is larger than ${LIMITS.modelFileBytes / 2 ** 20} MB, the limit for a model.`;
    const place = { file, line: 1, column: 1, length: 1, text: plainLines(text.slice(0, 200)).split("\n")[0] };
    throw new InputError(problem, 'Write strata with "index", and keep numbers in a file read by table().', place);
  }
  return tokenise(plainLines(text), file);
}

/** The right side of an array, where square brackets make a list even of one entry, for each of `levels` indices. */
function readArrayValue(span: Span, levels: number, reader: ExpressionReader): Expression {
  const group = levels > 0 && span.tokens.length === 1 ? asGroup(span.tokens[0], "[") : undefined;
  if (!group) return reader.expression(span);
  const items = reader.parts(group).map((part) => readArrayValue(part, levels - 1, reader));
  return { kind: "list", items, place: group.place };
}

function readStatement(outline: Outline, reader: ExpressionReader): Statement {
  const { place } = outline.first;
  const reference = ({ name, subscripts, place }: Target): Reference => ({
    name,
    indices: subscripts ? reader.entries(subscripts) : [],
    place,
  });
  const assignment = ({ target, value }: AssignmentOutline): Assignment => {
    const levels =
      target.subscripts && target.kind !== "equation" ? splitAt(target.subscripts.items, value.anchor, ",").length : 0;
    return { target: reference(target), value: readArrayValue(value, levels, reader) };
  };
  switch (outline.kind) {
    case "flow": {
      const [from, to] = [outline.from, outline.to].map((end) => end && reference(end));
      return { kind: "flow", place, from, to, rate: reader.expression(outline.rate) };
    }
    case "infected":
      return { kind: "infected", place, compartments: outline.compartments.map(reference) };
    case "until":
      return { kind: "until", place, value: reader.expression(outline.value) };
    case "index": {
      const [from, to] = [outline.from, outline.to].map((end) => reader.expression(end));
      return { kind: "index", place, names: outline.names.map(reference), from, to };
    }
    case "event": {
      const [time, every] = [reader.expression(outline.time), outline.every && reader.expression(outline.every)];
      return { kind: "event", place, time, every, assignments: outline.assignments.map(assignment) };
    }
    default:
      checkPastedValue(outline.value.tokens);
      if (outline.kind === "initial") checkPastedStart(outline.value.tokens);
      return {
        kind: outline.kind,
        place,
        ...assignment(outline),
        ...(outline.prior && { prior: reader.prior(outline.prior) }),
      };
  }
}

/** Reads the statements of a model. Only the syntax is checked: what the names refer to is the model's concern. */
export function parseFile(text: string, file: string): ParsedFile {
  const lines = splitStatements(readLines(text, file));
  const outlines = lines.flatMap(outlineStatement);
  const vocabulary = collectVocabulary(outlines);
  const precedence = new Precedence(lines);
  const reader = new ExpressionReader(new Scope(vocabulary), precedence);
  const statements = outlines.map((outline) => readStatement(outline, reader));
  precedence.save();
  return { statements, vocabulary };
}

/**
 * Reads a measure or the value of a flag, which messages call `origin`. A name in `builtinCalls` followed by a bracket
 * is a call even where the model defines it.
 */
export function parseExpression(
  text: string,
  origin: string,
  vocabulary: Vocabulary,
  builtinCalls?: readonly string[],
): Expression {
  const tokens = groupBrackets(readLines(text, origin)).flat();
  if (tokens.length === 0) {
    const place = { file: origin, line: 1, column: 1, length: 1, text: plainLines(text).split("\n")[0] };
    throw new InputError("A value is missing.", "Write a number, a name or an expression.", place);
  }
  const precedence = new Precedence([tokens]);
  const reader = new ExpressionReader(new Scope(vocabulary, builtinCalls), precedence);
  const expression = reader.expression({ tokens, anchor: tokens[0] });
  precedence.save();
  return expression;
}
