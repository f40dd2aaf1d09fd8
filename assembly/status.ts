// The codes of src/kernel/status.ts.
export const OK = 0;
export const NEGATIVE = 1;
export const DIVERGED = 2;
export const TOO_MANY_STEPS = 3;
export const UNDEFINED = 4;
export const NO_EQUILIBRIUM = 5;
export const EXTINCT = 6;
export const IMPORTED = 7;
export const RELAPSE = 8;
export const SINGULAR = 9;
export const NEGATIVE_RATE = 10;
export const NO_THRESHOLD = 11;
export const NO_CONVERGENCE = 12;

/** Never reported: the row waits for the stiff solver. */
export const STIFF = 255;
