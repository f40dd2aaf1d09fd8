/** Options go no deeper than the arguments of a prior, and the bound ends a cycle. */
const DEPTH = 4;

function isPlain(value: unknown): value is object {
  return typeof value === "object" && value !== null && [Object.prototype, null].includes(Object.getPrototypeOf(value));
}

function copy(value: unknown, depth: number): unknown {
  if (depth === 0) return value;
  if (Array.isArray(value) || ArrayBuffer.isView(value)) return Array.from(value as ArrayLike<unknown>);
  const entries = value instanceof Map ? [...value] : isPlain(value) && Object.entries(value);
  return entries ? Object.fromEntries(entries.map(([key, item]) => [key, copy(item, depth - 1)])) : value;
}

/**
 * A caller's options as they are now, for the work reads them later, when a loop may have changed them. Typed arrays
 * become lists, and a Map an object, which would else pass for an empty one.
 */
export function snapshot<Options>(options: Options): Options {
  return copy(options, DEPTH) as Options;
}
