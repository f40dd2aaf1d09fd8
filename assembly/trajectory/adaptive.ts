// Runs rows with a time and a step of their own in each lane. A lane that finishes takes the next row at once.
import { statusAddress } from "../batch";
import {
  add,
  atMost,
  below,
  both,
  butNot,
  either,
  equal,
  hasLane,
  LANES,
  loadLane,
  mul,
  onlyLane,
  some,
  splat,
  storeWhere,
  sub,
  where,
  zero,
} from "../lanes";
import { HAS_JACOBIAN, negatedJacobian, STATES, TRACKS } from "../model";
import { DIVERGED, STIFF, TOO_MANY_STEPS } from "../status";
import {
  aim,
  chooseNextStep,
  commit,
  floorCrossingStates,
  floorEmptyStates,
  isStiff,
  setStiff,
  startControl,
  takeBack,
} from "./control";
import { DenseSearch } from "./dense-search";
import { NOW, RUNNING, STEP, STOP, STOPS_PASSED, X } from "./frame";
import { finishRows } from "./results";
import { stiffStep } from "./rosenbrock";
import { stepBudget, until } from "./settings";
import {
  active,
  activeFrame,
  FRAME_BYTES,
  MATRIX,
  MOST_FRAMES,
  NEXT,
  NEXT_CHECK,
  REJECTIONS,
  STEPS_TAKEN,
  STIFF_SIGNS,
  TARGET,
  WISHED_STEP,
} from "./stepping";
import { assignRow, passStop, startRows } from "./stops";
import { updateTracks } from "./tracks";
import { explicitStep, stiffnessOfStep } from "./tsitouras";

export { connect } from "../batch";
export { allocate } from "../memory";
export { setTolerance } from "./control";
export { setHorizon, setOutputs } from "./settings";
export { FRAME_BYTES, HOT_BYTES } from "./stepping";

/** In the order of src/kernel/trajectory.ts. */
enum Method {
  Auto,
  Explicit,
  Stiff,
}

const STEPS_PER_CHECK = 12;
const REJECTIONS_BEFORE_FLOOR = 3;
const MOST_REJECTIONS = 60;
/** Accuracy alone keeps step times rate well below this; stability allows up to 3.5. */
const STIFF_STEP = 1.2;
const STIFF_SIGNS_NEEDED = 3;
/** A stiff solve of a few hundred steps costs about as much as this many explicit ones. */
const STIFF_SOLVE_COST: f64 = 400 * (2 + STATES / 8.0 + (<f64>STATES * STATES) / 180);

let first: usize = 0;
let frameCount = 0;
let method = Method.Auto;
let nextRow = 0;
let rowCount = 0;
let steps: f64 = 0;

export function setFrames(address: usize, count: i32): void {
  first = address;
  frameCount = min(count, MOST_FRAMES);
}

export function setMethod(chosen: i32): void {
  method = chosen;
}

function takeRow(): i32 {
  const onlyStiffRows = isStiff && method === Method.Auto;
  while (onlyStiffRows && nextRow < rowCount && load<u8>(statusAddress(0, nextRow)) !== STIFF) nextRow++;
  return nextRow < rowCount ? nextRow++ : -1;
}

function refill(frame: usize): void {
  while (true) {
    const running = v128.load(frame, RUNNING);
    let lanes = zero();
    for (let lane = 0; lane < LANES; lane++) {
      if (hasLane(running, lane)) continue;
      steps += loadLane(frame + STEPS_TAKEN, lane);
      const row = takeRow();
      if (row < 0) continue;
      assignRow(frame, lane, row);
      lanes = either(lanes, onlyLane(lane));
    }
    v128.store(frame, both(v128.load(frame, STEPS_TAKEN), running), STEPS_TAKEN);
    if (!some(lanes)) return;
    startRows(frame, lanes);
    startControl(frame, lanes);
    storeWhere(lanes, frame + NEXT_CHECK, splat(STEPS_PER_CHECK));
    storeWhere(lanes, frame + STIFF_SIGNS, zero());
  }
}

/** Ends the rows that are out of steps, or that the stiff solver would finish sooner. */
function review(frame: usize, lanes: v128): void {
  const taken = v128.load(frame, STEPS_TAKEN);
  storeWhere(lanes, frame + NEXT_CHECK, add(taken, splat(STEPS_PER_CHECK)));
  if (HAS_JACOBIAN && method === Method.Auto && !isStiff) {
    const stiffSolve = mul(v128.load(frame, STEP), splat(min(STIFF_SOLVE_COST, stepBudget / 4)));
    const isFarFromEnd = below(stiffSolve, sub(splat(until), v128.load(frame, NOW)));
    const suspect = both(lanes, isFarFromEnd);
    const looksStiff = some(suspect) ? both(suspect, below(splat(STIFF_STEP), stiffnessOfStep(frame))) : zero();
    const signs = v128.load(frame, STIFF_SIGNS);
    storeWhere(lanes, frame + STIFF_SIGNS, where(looksStiff, add(signs, splat(1)), mul(signs, splat(0.75))));
    const leaving = both(looksStiff, atMost(splat(STIFF_SIGNS_NEEDED - 1), signs));
    if (some(leaving)) finishRows(frame, leaving, STIFF);
  }
  const spent = both(lanes, below(add(splat(stepBudget), v128.load(frame, STOPS_PASSED)), taken));
  if (some(spent))
    finishRows(frame, spent, method === Method.Auto && HAS_JACOBIAN && !isStiff ? STIFF : TOO_MANY_STEPS);
}

/** Takes back the step of these lanes. A row that is rejected without end has stalled. */
function reject(frame: usize, lanes: v128): void {
  const rejections = v128.load(frame, REJECTIONS);
  const stuck = both(lanes, atMost(splat(REJECTIONS_BEFORE_FLOOR), rejections));
  if (some(stuck)) floorCrossingStates(frame, stuck);
  storeWhere(both(lanes, below(splat(MOST_REJECTIONS), rejections)), frame + WISHED_STEP, zero());
  takeBack(frame, lanes);
}

/** The rare business after a step. */
function attend(frame: usize, arrived: v128, due: v128, stalled: v128): void {
  const running = v128.load(frame, RUNNING);
  if (some(stalled)) finishRows(frame, stalled, DIVERGED);
  if (some(due)) review(frame, due);
  arrived = both(arrived, v128.load(frame, RUNNING));
  if (some(arrived)) {
    passStop(frame, arrived);
    floorEmptyStates(frame, arrived);
  }
  if (some(butNot(running, v128.load(frame, RUNNING)))) refill(frame);
}

/** Judges the step just tried in each active frame, and gives the number of frames that still hold a row. */
function judge(count: i32): i32 {
  // A short loop lets the processor work on several frames at once.
  let k = 0;
  do chooseNextStep(activeFrame(k));
  while (++k < count);
  let kept = 0;
  k = 0;
  do {
    const frame = activeFrame(k);
    const running = v128.load(frame, RUNNING);
    const accepted = equal(v128.load(frame, REJECTIONS), zero());
    if (TRACKS > 0) updateTracks<DenseSearch>(frame, frame + NEXT, v128.load(frame, TARGET), accepted, false);
    if (some(butNot(running, accepted))) reject(frame, butNot(running, accepted));
    commit(frame, accepted);

    const now = v128.load(frame, NOW);
    const taken = add(v128.load(frame, STEPS_TAKEN), both(running, splat(1)));
    v128.store(frame, taken, STEPS_TAKEN);
    const arrived = both(accepted, equal(now, v128.load(frame, STOP)));
    const due = both(accepted, atMost(v128.load(frame, NEXT_CHECK), taken));
    const stalled = both(running, equal(add(now, mul(v128.load(frame, WISHED_STEP), splat(0.25))), now));
    if (some(either(arrived, either(due, stalled)))) attend(frame, arrived, due, stalled);
    aim(frame);
    if (some(v128.load(frame, RUNNING))) store<u32>(active + 4 * kept++, frame);
  } while (++k < count);
  return kept;
}

function runPass(stiff: bool): void {
  setStiff(stiff);
  nextRow = 0;
  let count = 0;
  for (let k = 0; k < frameCount; k++) {
    const frame = first + <usize>k * FRAME_BYTES;
    refill(frame);
    aim(frame);
    if (some(v128.load(frame, RUNNING))) store<u32>(active + 4 * count++, frame);
  }
  while (count > 0) {
    if (HAS_JACOBIAN && stiff) stiffStep(count);
    else explicitStep(count);
    count = judge(count);
  }
}

/** Solves the rows of the batch, and gives the number of steps tried. A row that proves stiff starts again. */
export function run(rows: i32): f64 {
  rowCount = rows;
  steps = 0;
  if (method !== Method.Stiff) runPass(false);
  if (method !== Method.Explicit) runPass(true);
  return steps;
}

/** For timing. Gives the number of evaluations. */
export function repeatJacobian(rounds: i32): f64 {
  for (let round = 0; round < rounds; round++) negatedJacobian(first, first + X, first + MATRIX);
  return <f64>rounds * LANES;
}
