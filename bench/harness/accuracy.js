// Comparing answers, and comparing solvers at the same achieved error.

/** Two sides that do the same arithmetic differ only by rounding. */
const SAME_ANSWER = 1e-9;

function relativeErrors(answers, reference) {
  if (answers.length !== reference.length) throw new Error(`Got ${answers.length} answers for ${reference.length}.`);
  return answers.map((answer, i) => Math.abs(answer / reference[i] - 1));
}

export const largestError = (answers, reference) => Math.max(...relativeErrors(answers, reference));

/** The root mean square, which one lucky or unlucky row moves less than it moves the largest. */
export const typicalError = (answers, reference) =>
  Math.hypot(...relativeErrors(answers, reference)) / Math.sqrt(answers.length);

/** The largest relative difference, as a table cell. Throws where a peer has not done the same work. */
export function agreement(peer, theirs, ours) {
  const difference = largestError(theirs, ours);
  if (difference <= SAME_ANSWER) return difference.toExponential(0);
  throw new Error(`${peer.name} and episweep disagree: their answers differ by ${difference.toExponential(1)}.`);
}

/**
 * The rungs on either side of an error: the cheapest that reaches it, and the most accurate of those that are cheaper
 * still. The second is missing where the cheapest rung of all is accurate enough; both are where none is.
 */
export function bracket(rungs, error, cost) {
  const byCost = rungs.filter((rung) => Number.isFinite(rung.error)).sort((a, b) => cost(a) - cost(b));
  const reached = byCost.findIndex((rung) => rung.error <= error);
  if (reached < 0) return [];
  return [byCost[reached], ...byCost.slice(0, reached).sort((a, b) => a.error - b.error)].slice(0, 2);
}

/** The timing at `error`, on a straight line between two timed rungs in log time and log error. Never extrapolated. */
export function interpolate([fine, coarse], error) {
  if (!coarse) return fine;
  const share = Math.log(error / fine.error) / Math.log(coarse.error / fine.error);
  const seconds = fine.seconds * (coarse.seconds / fine.seconds) ** share;
  return { ...fine, seconds, spread: Math.max(fine.spread, coarse.spread) };
}
