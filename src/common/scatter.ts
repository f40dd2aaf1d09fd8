/** The `k`th of a fixed sequence of numbers in (0.5, 1.5), among which no simple relation holds. */
export function scatter(k: number): number {
  return 1 + 0.5 * Math.sin(1000 * Math.sqrt(k + 2.3));
}
