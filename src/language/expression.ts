import { LIMITS } from "../common/limits.js";
import { checkCommas, checkImplicitProduct, checkNumber, misplaced, missingValue, type Position } from "./ambiguity.js";
import { OPERATORS, tooDeep } from "./lines.js";
import type { Precedence } from "./precedence.js";
import type { Scope } from "./scope.js";
import type { BinaryOperator, Call, Expression } from "./syntax.js";
import {
  asGroup,
  errorAt,
  findSymbol,
  type Group,
  isOperand,
  isSymbol,
  isWord,
  type Span,
  splitAt,
  type Token,
} from "./tokens.js";
import { buildTree, checkSize, type Item } from "./tree.js";

/** An operand, and the position of the token after it. */
type Read = [operand: Expression, next: number];

function countTokens(tokens: Token[]): number {
  return tokens.reduce((count, token) => count + 1 + (token.kind === "group" ? countTokens(token.items) : 0), 0);
}

/** Turns tokens into operands and explicit operators, whose precedence is then left to mathjs. */
export class ExpressionReader {
  private depth = 0;

  constructor(
    private readonly scope: Scope,
    private readonly precedence: Precedence,
  ) {}

  expression(span: Span): Expression {
    const tree = this.read(span);
    checkSize(tree, countTokens(span.tokens));
    return tree;
  }

  /** What stands between the commas of a group. */
  entries(group: Group): Expression[] {
    return this.parts(group).map((span) => this.expression(span));
  }

  /** A distribution is a call whatever the model defines, since `beta` and `gamma` are nearly always taken. */
  prior({ tokens, anchor }: Span): Call {
    const [name, , extra] = tokens;
    const group = asGroup(tokens[1], "(");
    if (name?.kind !== "name" || !group || extra) {
      const problem = "A prior is a distribution with its arguments, and nothing else.";
      throw errorAt(extra ?? name ?? anchor, problem, "Write beta = 0.5 ~ uniform(0.1, 1).");
    }
    return {
      kind: "call",
      name: name.text,
      args: group.items.length > 0 ? this.entries(group) : [],
      place: name.place,
    };
  }

  parts(group: Group): Span[] {
    checkCommas(group.items);
    const trailingComma = group.text === "[" && isSymbol(group.items.at(-1), ",");
    return splitAt(trailingComma ? group.items.slice(0, -1) : group.items, group, ",");
  }

  private readAll(group: Group): Expression[] {
    return this.parts(group).map((span) => this.read(span));
  }

  private read(span: Span): Expression {
    const [tokens, anchor] = [this.scope.withPowersLast(span.tokens), span.anchor];
    if (this.depth++ > LIMITS.nesting) throw tooDeep(anchor);
    const items: Item[] = [];
    const position: Position = { divisor: false, exponent: false, negated: false };
    // Signs and powers nest to the right, and mathjs recurses on them.
    let stacked = 0;
    const addOperator = (operator: BinaryOperator, token: Token) => {
      items.push({ kind: "operator", operator, place: token.place });
      position.divisor = operator === "/" || (operator === "^" && position.divisor);
      position.exponent = operator === "^";
      position.negated = false;
      stacked = operator === "^" ? stacked + 1 : 0;
    };
    for (let at = 0; ; ) {
      for (; isSymbol(tokens[at], "+", "-"); at++) {
        if (tokens[at].text === "+") continue;
        items.push({ kind: "operator", operator: "-", place: tokens[at].place });
        position.negated = true;
        stacked++;
      }
      if (at === tokens.length) throw missingValue(tokens[at - 1] ?? anchor);
      if (stacked > LIMITS.nesting) throw tooDeep(tokens[at]);
      const [operand, next] = this.operand(tokens, at, position);
      items.push(operand);
      at = next;
      if (at === tokens.length) break;
      const token = tokens[at];
      if (isSymbol(token, ...OPERATORS) || this.isConnective(tokens, at)) {
        addOperator(token.text as BinaryOperator, tokens[at++]);
        continue;
      }
      const infixMod = isWord(token, "mod") && !this.scope.defined.has("mod") && !asGroup(tokens[at + 1], "(");
      if (!isOperand(token) || infixMod || this.isNot(token)) throw misplaced(tokens, at);
      checkImplicitProduct(tokens[at - 1], token, position);
      addOperator("*", token);
    }
    this.depth--;
    return buildTree(items, this.precedence);
  }

  /** Whether a token after an operand is `and` or `or`. A model may have a parameter of that name. */
  private isConnective(tokens: Token[], at: number): boolean {
    const token = tokens[at];
    if (!isWord(token, "and", "or")) return isSymbol(token, "and", "or");
    return !this.scope.defined.has(token.text) || isOperand(tokens[at + 1]);
  }

  private isNot(token: Token): boolean {
    return isSymbol(token, "not") || (isWord(token, "not") && !this.scope.defined.has("not"));
  }

  private operand(tokens: Token[], at: number, position: Position): Read {
    const token = tokens[at];
    const { place } = token;
    if (this.isNot(token)) return this.negation(tokens, at);
    switch (token.kind) {
      case "number":
        checkNumber(token, tokens[at + 1], position, this.scope.defined);
        return [{ kind: "number", value: token.value, place }, at + 1];
      case "text":
        return [{ kind: "text", value: token.text, place }, at + 1];
      case "group":
        if (token.text !== "[" || findSymbol(token.items, ",") < 0) {
          return [this.read({ tokens: token.items, anchor: token }), at + 1];
        }
        return [{ kind: "list", items: this.readAll(token), place }, at + 1];
      case "name":
        return this.named(tokens, at);
      default:
        throw misplaced(tokens, at);
    }
  }

  /** `not a > b` denies the whole comparison, where mathjs would deny `a` alone. */
  private negation(tokens: Token[], at: number): Read {
    const anchor = tokens[at];
    const before = tokens[at - 1];
    const ends = (i: number) => isOperand(tokens[i - 1]) && i > at + 1 && this.isConnective(tokens, i);
    let end = at + 1;
    while (end < tokens.length && !ends(end)) end++;
    const rest = tokens.slice(at + 1, end);
    if (before && !["and", "or"].includes(before.text) && rest.length > 1) {
      throw errorAt(
        anchor,
        'It is not clear how far this "not" reaches.',
        "Put it in brackets with its condition: (not a > b).",
      );
    }
    return [{ kind: "unary", operator: "not", operand: this.read({ tokens: rest, anchor }), place: anchor.place }, end];
  }

  private named(tokens: Token[], at: number): Read {
    const token = tokens[at];
    const [name, place] = [this.scope.resolve(token.text), token.place];
    let next = at + 1;
    // Only as a base: a lone `e` is more likely a parameter that was forgotten.
    if (name === "e" && !this.scope.defined.has(name) && isSymbol(tokens[next], "^")) {
      return [{ kind: "number", value: Math.E, place }, next];
    }
    const subscripts = this.scope.subscripts(name, tokens[next]);
    const indices = subscripts ? this.readAll(subscripts) : [];
    if (subscripts) next++;
    const group = tokens[next];
    if (group?.kind !== "group") return [{ kind: "name", name, indices, place }, next];
    const meaning = this.scope.meaningOfBracket(token, group, subscripts !== undefined);
    if (meaning === "call") {
      return [{ kind: "call", name, args: group.items.length > 0 ? this.readAll(group) : [], place }, next + 1];
    }
    return [
      { kind: meaning === "initial" ? "initial" : "name", name, indices, place },
      meaning === "factor" ? next : next + 1,
    ];
  }
}
