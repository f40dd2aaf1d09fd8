import { InputError } from "../common/errors.js";
import { didYouMean } from "../common/suggest.js";
import {
  type BinaryOperator,
  type Call,
  type Expression,
  FUNCTIONS_OF_ONE,
  type Reference,
} from "../language/syntax.js";
import type { Graph } from "../symbolic/graph.js";
import { isConstant, type Node, type Unary } from "../symbolic/node.js";
import type { Binding, Indices } from "./indices.js";
import { translateSum } from "./sums.js";
import { asProduct } from "./unknown-name.js";

/** What names and special calls mean where an expression stands. */
export interface Meanings {
  readonly graph: Graph;
  readonly indices: Indices;
  name(reference: Reference, binding: Binding): Node;
  initial(reference: Reference, binding: Binding): Node;
  /** Lists, and calls beyond the plain functions; nothing where the expression has no meaning here. */
  special(expression: Expression, binding: Binding): Node | undefined;
  /** Names to suggest for an unknown call. */
  callable(): Iterable<string>;
  /** The calls that `special` knows, to list beside the plain functions. */
  readonly furtherFunctions?: readonly string[];
}

const FUNCTIONS = [...FUNCTIONS_OF_ONE, "if", "min", "max", "mod", "sum"];

const OTHER_SPELLINGS = new Map([
  ["ln", "Write log(x): it is the natural logarithm."],
  ["pow", "Write x^y."],
  ["ifelse", "Write if(condition, a, b)."],
  ["ceil", "Write -floor(-x)."],
  ["round", "Write floor(x + 0.5)."],
  ["tan", "Write sin(x)/cos(x)."],
]);

export function expectArguments({ name, args, place }: Call, count: number, usage: string): void {
  if (args.length === count) return;
  const noun = count === 1 ? "argument" : "arguments";
  throw new InputError(`${name}() takes ${count} ${noun}, not ${args.length}.`, `Write ${usage}.`, place);
}

function truth(graph: Graph, node: Node): Node {
  return node.op === "lt" || node.op === "le" || node.op === "eq" ? node : graph.not(graph.not(node));
}

const OPERATORS: Record<BinaryOperator, (graph: Graph, a: Node, b: Node) => Node> = {
  "+": (graph, a, b) => graph.add(a, b),
  "-": (graph, a, b) => graph.sub(a, b),
  "*": (graph, a, b) => graph.mul(a, b),
  "/": (graph, a, b) => graph.div(a, b),
  "^": (graph, a, b) => (isConstant(a, Math.E) ? graph.unary("exp", b) : graph.binary("pow", a, b)),
  "<": (graph, a, b) => graph.binary("lt", a, b),
  "<=": (graph, a, b) => graph.binary("le", a, b),
  ">": (graph, a, b) => graph.binary("lt", b, a),
  ">=": (graph, a, b) => graph.binary("le", b, a),
  "==": (graph, a, b) => graph.binary("eq", a, b),
  "!=": (graph, a, b) => graph.not(graph.binary("eq", a, b)),
  and: (graph, a, b) => graph.select(a, truth(graph, b), graph.zero),
  or: (graph, a, b) => graph.select(a, graph.one, truth(graph, b)),
};

/** True where an index decides a condition. What it rules out is not read, and may reach past the edge of the strata. */
function isSettled(condition: Expression, value: Node, { indices }: Meanings): boolean {
  return isConstant(value) && !Number.isNaN(value.value) && indices.freeIn(condition).length > 0;
}

function translateCall(call: Call, binding: Binding, meanings: Meanings): Node {
  const { graph } = meanings;
  const { name, args, place } = call;
  const argument = (k: number): Node => translate(args[k], binding, meanings);
  if (FUNCTIONS_OF_ONE.includes(name)) {
    expectArguments(call, 1, name === "log" ? "log(x), or log(x)/log(base)" : `${name}(x)`);
    return graph.unary(name as Unary, argument(0));
  }
  switch (name) {
    case "sum":
      return translateSum(call, binding, meanings, (part, bound) => translate(part, bound, meanings));
    case "if": {
      expectArguments(call, 3, "if(condition, a, b)");
      const condition = argument(0);
      if (isSettled(args[0], condition, meanings)) return argument(condition.value ? 1 : 2);
      return graph.select(condition, argument(1), argument(2));
    }
    case "mod": {
      expectArguments(call, 2, "mod(x, period)");
      const [x, period] = [argument(0), argument(1)];
      return graph.sub(x, graph.mul(period, graph.unary("floor", graph.div(x, period))));
    }
    case "min":
    case "max":
      if (args.length < 2) expectArguments(call, 2, `${name}(a, b); ${name}(x) over time is for --measure`);
      return args.map((_, k) => argument(k)).reduce((a, b) => graph.binary(name, a, b));
    default: {
      const names = [...meanings.callable()];
      if (names.includes(name)) {
        throw new InputError(
          `"${name}" is a name of the model, and no function.`,
          "A product takes one factor in its bracket, strata take square brackets, and a prior follows a value and ~.",
          place,
        );
      }
      const mend = OTHER_SPELLINGS.get(name) ?? asProduct(name, names) ?? didYouMean(name, [...FUNCTIONS, ...names]);
      const known = [...new Set([...(meanings.furtherFunctions ?? []), ...FUNCTIONS])];
      throw new InputError(`Unknown function "${name}".`, mend ?? `The functions are ${known.join(", ")}.`, place);
    }
  }
}

/** The graph node of a written expression. */
export function translate(expression: Expression, binding: Binding, meanings: Meanings): Node {
  const { graph } = meanings;
  switch (expression.kind) {
    case "number":
      return graph.constant(expression.value);
    case "name": {
      const index = expression.indices.length === 0 ? binding.get(expression.name) : undefined;
      return index === undefined ? meanings.name(expression, binding) : graph.constant(index);
    }
    case "initial":
      return meanings.initial(expression, binding);
    case "unary": {
      const operand = translate(expression.operand, binding, meanings);
      return expression.operator === "-" ? graph.neg(operand) : graph.not(operand);
    }
    case "binary": {
      const left = translate(expression.left, binding, meanings);
      const isGuard = expression.operator === "*" || expression.operator === "and";
      if (isGuard && left === graph.zero && isSettled(expression.left, left, meanings)) return left;
      return OPERATORS[expression.operator](graph, left, translate(expression.right, binding, meanings));
    }
    case "call":
      return meanings.special(expression, binding) ?? translateCall(expression, binding, meanings);
    case "list": {
      const item = meanings.special(expression, binding);
      if (item) return item;
      throw new InputError(
        "A list cannot stand here.",
        "Give it a name first: N[a] = [100, 250, 80]",
        expression.place,
      );
    }
    case "text":
      throw new InputError("Text in quotes is only for file names.", 'Write table("file.csv").', expression.place);
  }
}
