import type { Place } from "../common/errors.js";

export type BinaryOperator = "+" | "-" | "*" | "/" | "^" | "<" | "<=" | ">" | ">=" | "==" | "!=" | "and" | "or";

export const FUNCTIONS_OF_ONE: readonly string[] = "abs exp log log10 sqrt sin cos tanh floor".split(" ");

/** A name with its subscripts: `beta`, `C[a,b]`, `S[a-1]`. */
export interface Reference {
  name: string;
  indices: Expression[];
  place: Place;
}

export type Expression =
  | { kind: "number"; value: number; place: Place }
  | { kind: "text"; value: string; place: Place }
  | ({ kind: "name" } & Reference)
  /** `S(0)`, `I[3](0)`. */
  | ({ kind: "initial" } & Reference)
  /** Any function, `sum`, `new`, `table` and the measures too. The parser checks neither name nor arguments. */
  | { kind: "call"; name: string; args: Expression[]; place: Place }
  | { kind: "list"; items: Expression[]; place: Place }
  | { kind: "unary"; operator: "-" | "not"; operand: Expression; place: Place }
  | { kind: "binary"; operator: BinaryOperator; left: Expression; right: Expression; place: Place };

export type Call = Extract<Expression, { kind: "call" }>;

export interface Assignment {
  target: Reference;
  value: Expression;
}

export type Statement = { place: Place } & (
  | ({ kind: "definition"; prior?: Call } & Assignment)
  | ({ kind: "equation" } & Assignment)
  | ({ kind: "initial"; prior?: Call } & Assignment)
  | ({ kind: "dfe" } & Assignment)
  | { kind: "flow"; from?: Reference; to?: Reference; rate: Expression }
  | { kind: "infected"; compartments: Reference[] }
  | { kind: "until"; value: Expression }
  | { kind: "index"; names: Reference[]; from: Expression; to: Expression }
  | { kind: "event"; time: Expression; every?: Expression; assignments: Assignment[] }
);

/** The names that a model defines. They decide whether `x(…)` is a call, a product or an initial value. */
export interface Vocabulary {
  compartments: readonly string[];
  /** Definitions and indices. */
  others: readonly string[];
  /** Names that take subscripts. After any other, square brackets may group: `beta[S + V]`. */
  arrays?: readonly string[];
  /** The names declared by `index`. */
  indices?: readonly string[];
  /** Definitions that change over time, for which `x(t - 1)` would be a delay and no product. */
  varying?: readonly string[];
}

export interface ParsedFile {
  statements: Statement[];
  vocabulary: Vocabulary;
}
