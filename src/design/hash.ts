/** A bijection of 32-bit words in which every input bit reaches every output bit (constants by Chris Wellons). */
export function mix(word: number): number {
  let x = Math.imul(word ^ (word >>> 16), 0x7feb352d);
  x = Math.imul(x ^ (x >>> 15), 0x846ca68b);
  return x ^ (x >>> 16);
}

/** Unrelated 32-bit keys for one stream of numbers. */
export function streamKeys(seed: number, stream: string, count: number): Int32Array {
  const text = `${seed}:${stream}`;
  return new Int32Array(count).map((_, key) => {
    let state = mix(key + 0x9e3779b9);
    for (let at = 0; at < text.length; at++) state = mix(state + text.charCodeAt(at));
    return state;
  });
}

/** A number strictly between 0 and 1, with the 32 bits of `high` and then 20 of `low`. */
export function toShare(high: number, low: number): number {
  return high * 2 ** -32 + ((low >>> 12) * 2 ** -52 + (0.5 + 2 ** -53));
}
