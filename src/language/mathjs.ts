import { createRequire } from "node:module";
import type { MathJsInstance } from "mathjs";

let loaded: MathJsInstance | undefined;

/** mathjs, loaded on first use. Its prebuilt bundle loads several times faster than its modules. */
export function mathjs(): MathJsInstance {
  loaded ??= createRequire(import.meta.url)("mathjs/lib/browser/math.js") as MathJsInstance;
  return loaded;
}
