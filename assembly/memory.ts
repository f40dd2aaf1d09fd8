import { HEAP_START } from "./model";

let top: usize = HEAP_START;

/** Zeroed memory that is never freed. */
export function allocate(bytes: usize): usize {
  const start = top;
  top = (start + bytes + 63) & ~63;
  const missingPages = <i32>(top >> 16) + 1 - memory.size();
  if (missingPages > 0 && memory.grow(missingPages) < 0) unreachable();
  return start;
}
