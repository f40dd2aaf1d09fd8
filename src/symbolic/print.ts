import { dotPairs, isConstant, type Node } from "./node.js";
import { folding } from "./walk.js";

const BINDING = { logic: 0, comparison: 1, sum: 2, product: 3, power: 4, atom: 5 } as const;

const INFIX: Partial<Record<Node["op"], { symbol: string; binding: number; left: number; right: number }>> = {
  add: { symbol: " + ", binding: BINDING.sum, left: BINDING.sum, right: BINDING.sum },
  sub: { symbol: " - ", binding: BINDING.sum, left: BINDING.sum, right: BINDING.product },
  mul: { symbol: "*", binding: BINDING.product, left: BINDING.product, right: BINDING.product },
  div: { symbol: "/", binding: BINDING.product, left: BINDING.product, right: BINDING.power },
  pow: { symbol: "^", binding: BINDING.power, left: BINDING.atom, right: BINDING.atom },
  lt: { symbol: " < ", binding: BINDING.comparison, left: BINDING.sum, right: BINDING.sum },
  le: { symbol: " <= ", binding: BINDING.comparison, left: BINDING.sum, right: BINDING.sum },
  eq: { symbol: " == ", binding: BINDING.comparison, left: BINDING.sum, right: BINDING.sum },
};

const CALLED: Partial<Record<Node["op"], string>> = { select: "if", mark: "new", lookup: "series" };

/** Shared subexpressions can make the written form exponentially long. */
const LONGEST = 2000;

interface Printed {
  text: string;
  binding: number;
}

function bracketed({ text, binding }: Printed, least: number): string {
  return binding < least ? `(${text})` : text;
}

/** The graph holds `and` and `or` as choices between truth values. */
function printLogic({ op, args: nodes }: Node, args: Printed[]): Printed | undefined {
  const isTruth = (k: number): boolean => args[k].binding <= BINDING.comparison;
  if (op !== "select" || !isTruth(0)) return undefined;
  const joined = (word: string, k: number): Printed => ({
    text: [args[0], args[k]].map((arg) => bracketed(arg, BINDING.comparison)).join(` ${word} `),
    binding: BINDING.logic,
  });
  if (isTruth(1) && isConstant(nodes[2], 0)) return joined("and", 1);
  return isTruth(2) && isConstant(nodes[1], 1) ? joined("or", 2) : undefined;
}

function printOperation(node: Node, args: Printed[]): Printed {
  const logic = printLogic(node, args);
  if (logic) return logic;
  const infix = INFIX[node.op];
  if (infix) {
    const text = bracketed(args[0], infix.left) + infix.symbol + bracketed(args[1], infix.right);
    return { text, binding: infix.binding };
  }
  switch (node.op) {
    case "constant":
      return { text: String(node.value), binding: node.value < 0 ? BINDING.sum : BINDING.atom };
    case "neg":
      return { text: `-${bracketed(args[0], BINDING.product)}`, binding: BINDING.sum };
    case "dot": {
      const [weights] = dotPairs(node);
      const factor = (k: number): string => bracketed(args[k], BINDING.product);
      const text = weights.map((_, k) => `${factor(k)}*${factor(k + weights.length)}`).join(" + ");
      return { text, binding: BINDING.sum };
    }
    default:
      return {
        text: `${CALLED[node.op] ?? node.op}(${args.map((arg) => arg.text).join(", ")})`,
        binding: BINDING.atom,
      };
  }
}

export interface Printer {
  (root: Node): string;
  /** In brackets where it could not follow a minus sign without. */
  asTerm(root: Node): string;
  /** The expression behind a node that has a name. */
  spelledOut(root: Node): string;
}

export function isCutShort(text: string): boolean {
  return text.includes("…");
}

/** Writes expressions in the model language. A node that `nameOf` names is not spelled out. */
export function printing(nameOf: (node: Node) => string | undefined): Printer {
  const print = folding<Printed>((node, args) => {
    const name = node.op === "time" ? "t" : nameOf(node);
    if (name !== undefined) return { text: name, binding: BINDING.atom };
    const { text, binding } = printOperation(node, args);
    return { text: text.length > LONGEST ? `${text.slice(0, LONGEST)}…` : text, binding };
  });
  return Object.assign((root: Node) => print(root).text, {
    asTerm: (root: Node) => bracketed(print(root), BINDING.product),
    spelledOut: (root: Node) =>
      root.op === "parameter" ? print(root.args[0] ?? root).text : printOperation(root, root.args.map(print)).text,
  });
}
