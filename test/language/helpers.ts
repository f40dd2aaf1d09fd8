import { InputError } from "../../src/common/errors.js";
import type { Expression, Reference, Statement } from "../../src/language/syntax.js";

function showReference({ name, indices }: Reference): string {
  return indices.length > 0 ? `${name}[${indices.map(show).join(",")}]` : name;
}

/** An expression with a bracket around every operation. */
export function show(node: Expression): string {
  switch (node.kind) {
    case "number":
      return String(node.value);
    case "text":
      return JSON.stringify(node.value);
    case "name":
      return showReference(node);
    case "initial":
      return `${showReference(node)}@0`;
    case "call":
      return `${node.name}<${node.args.map(show).join(",")}>`;
    case "list":
      return `[${node.items.map(show).join(",")}]`;
    case "unary":
      return `(${node.operator} ${show(node.operand)})`;
    case "binary":
      return `(${show(node.left)} ${node.operator} ${show(node.right)})`;
  }
}

export function showStatement(statement: Statement): string {
  switch (statement.kind) {
    case "flow": {
      const [from, to] = [statement.from, statement.to].map((end) => (end ? showReference(end) : "_"));
      return `flow ${from} ${to} ${show(statement.rate)}`;
    }
    case "infected":
      return `infected ${statement.compartments.map(showReference).join(" ")}`;
    case "until":
      return `until ${show(statement.value)}`;
    case "index":
      return `index ${statement.names.map(showReference).join(" ")} ${show(statement.from)} ${show(statement.to)}`;
    case "event": {
      const changes = statement.assignments.map(({ target, value }) => `${showReference(target)}=${show(value)}`);
      return `event ${show(statement.time)} ${statement.every ? show(statement.every) : "once"} ${changes.join(" ")}`;
    }
    default: {
      const prior = "prior" in statement && statement.prior ? ` ~ ${show(statement.prior)}` : "";
      return `${statement.kind} ${showReference(statement.target)} ${show(statement.value)}${prior}`;
    }
  }
}

/** The InputError that an action throws. */
export function refusal(action: () => unknown): InputError {
  try {
    action();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
  throw new Error("The input was accepted.");
}
