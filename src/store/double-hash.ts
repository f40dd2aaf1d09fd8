/** Mixes the two words of a double into one, whose upper bits pick a slot in a table. */
export function hashOfDouble(low: number, high: number): number {
  return Math.imul(Math.imul(high, 0x7feb352d) ^ low, 0x9e3779b1);
}
