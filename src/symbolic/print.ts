import { dotPairs, type Node } from "./node.js";
import { folding } from "./walk.js";

const BINDING = { comparison: 1, sum: 2, product: 3, power: 4, atom: 5 } as const;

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

function printOperation(node: Node, args: Printed[]): Printed {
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

/** Writes expressions in the model language. A node that `nameOf` names is not spelled out. */
export function printing(nameOf: (node: Node) => string | undefined): (root: Node) => string {
  const print = folding<Printed>((node, args) => {
    const name = node.op === "time" ? "t" : nameOf(node);
    if (name !== undefined) return { text: name, binding: BINDING.atom };
    const { text, binding } = printOperation(node, args);
    return { text: text.length > LONGEST ? `${text.slice(0, LONGEST)}…` : text, binding };
  });
  return (root) => print(root).text;
}
