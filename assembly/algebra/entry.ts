// The kernel behind src/kernel/algebra.ts.
export { allocate } from "../memory";
export { eigenvalues } from "./eigen";
export { factorise, solveFactorised } from "./lu";
