/** Replaces dashes and full-width forms one for one, so that columns stay as they are. */
export function plainSigns(text: string): string {
  return text.replace(/[−‐‑‒–—―﹣]/g, "-").replace(/[！-～]/g, (wide) => wide.normalize("NFKC"));
}

/** `digits` times a power of ten in one rounding, so that 0.7% and 7×10⁻³ have the same bits as 0.007. */
export function scaled(digits: string, exponent: number): number {
  return Number(`${digits}e${exponent}`);
}
