import type { Graph } from "../symbolic/graph.js";
import type { Node } from "../symbolic/node.js";
import { writeCode } from "./code.js";
import { forInnerLoop } from "./inner-loop.js";
import { type Address, type DataBlock, Layout, type Output, SLOT, type Stage } from "./layout.js";
import { optimising } from "./rewrite.js";
import { operationCount, type Step, schedule, workOf } from "./schedule.js";
import { writeTape } from "./tape.js";

/** A kernel before it is compiled. */
export interface KernelSource {
  /** The hand-written file that it starts from, under assembly/. */
  entry: string;
  /** The generated module, which that code imports as "model". */
  model: string;
  data: DataBlock[];
  inputSlots: Map<number, number>;
}

/** Longer programs run from a tape, which keeps compiling quick whatever the model's size. */
const LONGEST_CODE = 3000;
/** Longer programs are called, not copied into the solver's loops. */
const LONGEST_INLINE = 500;
/** The solver's work on each output is copied too. */
const MOST_FED_OUTPUTS = 16;

const SIGNATURE = "(frame: usize, state: usize, out: usize): void";

export function inOrder(nodes: readonly Node[], firstSlot = 0): Output[] {
  return nodes.map((node, k) => ({ node, slot: firstSlot + k }));
}

/** The entries of a sparse matrix, in rows of `width` slots. */
export function asMatrix(rows: readonly ReadonlyMap<number, Node>[], width: number, firstSlot = 0): Output[] {
  return rows.flatMap((row, i) => [...row].map(([j, node]) => ({ node, slot: firstSlot + i * width + j })));
}

function rootsOf(programs: readonly [string, readonly Output[]][]): Node[] {
  return programs.flatMap(([, outputs]) => outputs.map(({ node }) => node));
}

function writeFunction(head: string, body: readonly string[], isInline: boolean): string {
  return `${isInline ? "@inline\n" : ""}export function ${head} {\n${body.map((line) => `  ${line}\n`).join("")}}`;
}

/** Writes the generated module: one function for each named list of outputs, and those that compute ahead for them. */
export class ModuleWriter<Name extends string> {
  readonly layout: Layout;
  private readonly parts: string[] = [];
  private readonly steps = new Map<Name, Step[]>();

  constructor(
    graph: Graph,
    private readonly isSingle: boolean,
    stateCount: number,
    programs: Record<Name, readonly Output[]>,
    /** The program of the inner loop: it is rearranged for speed, and only what it needs of the time is computed ahead. */
    hottest?: NoInfer<Name>,
    /** Where rows share their times: the parameters in which they differ. */
    varied?: ReadonlySet<number>,
  ) {
    const named = Object.entries(programs) as [Name, readonly Output[]][];
    const optimise = optimising(graph, rootsOf(named));
    const optimised = named.map(([name, outputs]): [Name, Output[]] => {
      const cheaper = outputs.map(({ node, slot }) => ({ node: optimise(node), slot }));
      return [name, name === hottest ? forInnerLoop(graph, cheaper) : cheaper];
    });
    const hot = optimised.filter(([name]) => hottest === undefined || name === hottest);
    this.layout = new Layout(graph, isSingle, stateCount, rootsOf(optimised), rootsOf(hot), varied);
    for (const [name, outputs] of optimised) this.steps.set(name, schedule(outputs, this.layout, "state"));
  }

  private stepsOf(name: Name): Step[] {
    return this.steps.get(name) as Step[];
  }

  workOf(name: Name): number {
    return workOf(this.stepsOf(name));
  }

  constants(values: Record<string, number | boolean>): void {
    for (const [name, value] of Object.entries(values)) this.parts.push(`export const ${name} = ${value};`);
  }

  private write(name: string, steps: readonly Step[], wantsInline: boolean): void {
    const size = operationCount(steps);
    const body =
      size > LONGEST_CODE ? [`runTape(${writeTape(steps, this.layout)}, frame, state, out);`] : writeCode(steps);
    this.parts.push(writeFunction(name + SIGNATURE, body, size === 0 || (wantsInline && size <= LONGEST_INLINE)));
  }

  program(name: Name, isInline = false): void {
    this.write(name, this.stepsOf(name), isInline);
  }

  /** The function that stores a stage's values in the frame. */
  stage(name: string, stage: Stage, isInline = false): void {
    this.write(name, schedule(this.layout.hoisted[stage], this.layout, stage), isInline);
  }

  /**
   * A copy of a program for a hot loop, which hands each output to `Stage.take` while it is still in a register, and
   * passes one value on from each to the next. It is empty where the program is too long. Says whether it is whole.
   */
  feedingCopy(name: Name, copyName: string): boolean {
    const steps = this.stepsOf(name);
    const outputs = steps.filter((step) => step.kind === "store" && step.target.base === "out");
    const isShort = operationCount(steps) <= LONGEST_INLINE && outputs.length <= MOST_FED_OUTPUTS;
    const take = ({ offset }: Address, value: string): string =>
      `carried = changetype<Stage>(frame).take(${offset}, ${value}, step, carried);`;
    const head = `${copyName}<Stage>(frame: usize, state: usize, step: v128, carried: v128): v128`;
    this.parts.push(writeFunction(head, [...(isShort ? writeCode(steps, take) : []), "return carried;"], true));
    return isShort;
  }

  /** A function that copies a stage's values from another frame. */
  stageCopy(name: string, stage: Stage): void {
    const offsets = this.layout.hoisted[stage].map(({ slot }) => slot * SLOT);
    const body = offsets.map((offset) => `v128.store(frame, v128.load(from, ${offset}), ${offset});`);
    this.parts.push(writeFunction(`${name}(frame: usize, from: usize): void`, body, true));
  }

  finish(entry: string): KernelSource {
    const { layout } = this;
    // Rounded up, so that a few more rows in a series leave the code as it is.
    const heapStart = 2 ** Math.ceil(Math.log2(layout.top + 1));
    this.constants({ MODEL_SLOTS: layout.slotCount, HEAP_START: heapStart });
    const body = this.parts.join("\n");
    const header = [
      'import * as op from "./operations";',
      body.includes("runTape(") ? 'import { runTape } from "./tape";' : "",
      `export type Real = ${this.isSingle ? "f32" : "f64"};`,
    ];
    return { entry, model: `${header.join("\n")}\n${body}\n`, data: layout.data, inputSlots: layout.inputSlots };
  }
}
