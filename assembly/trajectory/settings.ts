export let until: f64 = 0;
export let stepBudget: f64 = 0;
export let stopBudget: f64 = 0;
/** The compartments whose final values are wanted, as 32-bit numbers. */
export let finals: usize = 0;
export let finalCount = 0;
export let sampleTimes: usize = 0;
export let sampleCount = 0;
export let paths: usize = 0;

export function setHorizon(end: f64, mostSteps: f64, mostStops: f64): void {
  until = end;
  stepBudget = mostSteps;
  stopBudget = mostStops;
}

export function setOutputs(finalsAt: usize, count: i32, timesAt: usize, timeCount: i32, pathsAt: usize): void {
  finals = finalsAt;
  finalCount = count;
  sampleTimes = timesAt;
  sampleCount = timeCount;
  paths = pathsAt;
}
