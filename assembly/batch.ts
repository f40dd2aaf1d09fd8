// The rows that the host hands over. Inputs and outputs are f64 columns of `capacity` rows each.
import { SLOT, storeLane } from "./lanes";

export let capacity: usize = 0;
let inputs: usize = 0;
let outputs: usize = 0;
let statuses: usize = 0;
/** Pairs of an input column and the slot of the frame that it fills. */
let bindings: usize = 0;
let bindingsEnd: usize = 0;

export function connect(
  rows: usize,
  inputsAt: usize,
  outputsAt: usize,
  statusesAt: usize,
  bindingsAt: usize,
  bindingCount: usize,
): void {
  capacity = rows;
  inputs = inputsAt;
  outputs = outputsAt;
  statuses = statusesAt;
  bindings = bindingsAt;
  bindingsEnd = bindingsAt + bindingCount * 8;
}

/** @inline */
function inputAddress(binding: usize, row: i32): usize {
  return inputs + (<usize>load<u32>(binding) * capacity + <usize>row) * 8;
}

export function loadRow(frame: usize, lane: i32, row: i32): void {
  for (let binding = bindings; binding < bindingsEnd; binding += 8) {
    storeLane(frame + <usize>load<u32>(binding, 4) * SLOT, lane, load<f64>(inputAddress(binding, row)));
  }
}

/** Two rows at once, for f64. The host pads an odd count. @inline */
export function loadPair(frame: usize, row: i32): void {
  for (let binding = bindings; binding < bindingsEnd; binding += 8) {
    v128.store(frame + <usize>load<u32>(binding, 4) * SLOT, v128.load(inputAddress(binding, row)));
  }
}

/** @inline */
export function outputAddress(column: i32, row: i32): usize {
  return outputs + (<usize>column * capacity + <usize>row) * 8;
}

/** @inline */
export function statusAddress(column: i32, row: i32): usize {
  return statuses + <usize>column * capacity + <usize>row;
}
