import type { System } from "../model/system.js";
import { along } from "../symbolic/derivative.js";
import { isFixed, type Node, VARIES, variesWith } from "../symbolic/node.js";
import { containing, substituting } from "../symbolic/walk.js";
import { stiffPrograms } from "./stiff-programs.js";
import { Switches } from "./switches.js";
import { inOrder, type KernelSource, ModuleWriter } from "./writer.js";

/** What a trajectory kernel computes beside the compartments. */
export interface Observables {
  integrals: readonly Node[];
  captures: readonly { value: Node; time: Node }[];
  /** Values whose maximum is wanted, with its time. */
  peaks: readonly Node[];
  /** Values for which the first time above zero is wanted. */
  crossings: readonly Node[];
}

export interface TrajectoryOptions {
  family: "rk4" | "adaptive";
  withJacobian: boolean;
  isSingle: boolean;
  /** The parameters that differ between rows. */
  varied: ReadonlySet<number>;
}

export interface TrajectorySource extends KernelSource {
  /** The integrals asked for, and those that only steer the step. */
  integralCount: number;
  /** The arithmetic of one evaluation of the rates, in additions. */
  work: number;
}

/** The compartments after a stop's events, then each capture if it is due and NaN if not. */
function jumpProgram({ graph, events, rates }: System, { captures }: Observables, switches: Switches): Node[] {
  const states = rates.map((_, k) => graph.leaf("state", k));
  const current = new Map<Node, Node>();
  for (const { time, every, assignments } of events) {
    const isDue = switches.occurrence(time, every);
    const before = substituting(graph, new Map(current));
    for (const [compartment, value] of assignments) {
      current.set(
        states[compartment],
        graph.select(isDue, before(switches.atStop(value)), before(states[compartment])),
      );
    }
  }
  const after = substituting(graph, current);
  const captured = captures.map(({ value, time }) =>
    graph.select(switches.occurrence(time, undefined), after(switches.atStop(value)), graph.constant(Number.NaN)),
  );
  return events.length + captures.length === 0 ? [] : [...states.map(after), ...captured];
}

/** A function whose slope may be infinite where its value is not. */
function isRoot(node: Node): boolean {
  return (
    !isFixed(node) &&
    (node.op === "sqrt" || (node.op === "pow" && !(node.args[1].op === "constant" && node.args[1].value >= 1)))
  );
}

export function trajectorySource(
  system: System,
  observables: Observables,
  options: TrajectoryOptions,
): TrajectorySource {
  const { graph } = system;
  const switches = new Switches(graph);
  const tracks = [...observables.peaks, ...observables.crossings].map(switches.hold);
  // The step must follow a tracked value that moves with time by itself, even while the compartments rest.
  const steering = options.family === "adaptive" ? tracks.filter((track) => variesWith(track, VARIES.time)) : [];
  const integrands = observables.integrals.map(switches.hold).concat(steering);
  const rates = system.rates.map(switches.hold).concat(integrands);
  const slopeOf = along(graph, (node) => {
    if (node.op === "state") return graph.leaf("rate", node.value);
    return node === graph.time ? graph.one : undefined;
  });
  const jump = jumpProgram(system, observables, switches);
  const watch = switches.curvedWatch();

  const programs = {
    rates: inOrder(rates),
    initial: inOrder(system.initial.concat(integrands.map(() => graph.zero))),
    observe: inOrder(tracks.flatMap((track) => [track, slopeOf(track)])),
    jump: inOrder(jump),
    nextStop: inOrder([switches.nextStop()]),
    watchSwitches: inOrder(watch),
    ...(options.withJacobian ? stiffPrograms(graph, rates) : { negatedJacobian: [], solveStage: [] }),
  };
  const varied = options.family === "rk4" ? options.varied : undefined;
  const writer = new ModuleWriter(graph, options.isSingle, rates.length, programs, "rates", varied);
  const { hoisted } = writer.layout;
  writer.constants({
    COMPARTMENTS: system.rates.length,
    STATES: rates.length,
    CAPTURES: observables.captures.length,
    PEAKS: observables.peaks.length,
    TRACKS: tracks.length,
    CHECKS_SIGN: system.infected.length > 0,
    USES_TIME: rates.concat(tracks).some((node) => variesWith(node, VARIES.time)),
    HAS_CLOCK: hoisted.clock.length > 0,
    HAS_TIMED: hoisted.timed.length > 0,
    HAS_JUMPS: jump.length > 0,
    HAS_CURVED_SWITCHES: watch.length > 0,
    HAS_JACOBIAN: options.withJacobian,
    SOLVES_STAGE: programs.solveStage.length > 0,
    HAS_ROOTS: rates.some(containing(isRoot)),
  });
  writer.stage("prepare", "row");
  writer.stage("hold", "segment");
  writer.stage("clock", "clock");
  writer.stage("timed", "timed", true);
  for (const name of ["rates", "initial", "jump", "nextStop", "watchSwitches", "negatedJacobian"] as const)
    writer.program(name);
  writer.program("observe", true);
  writer.program("solveStage", true);
  writer.constants({ FEEDS_RATES: writer.feedingCopy("rates", "feedRates") });
  writer.stageCopy("copyClock", "clock");
  return {
    ...writer.finish(`trajectory/${options.family}.ts`),
    integralCount: integrands.length,
    work: writer.workOf("rates"),
  };
}
