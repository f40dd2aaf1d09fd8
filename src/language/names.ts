/** Letters that look alike but that Unicode's compatibility form keeps apart. */
const LOOKALIKES: Record<string, string> = { "∆": "Δ", ɛ: "ε", ɸ: "φ", "∂": "d" };

/**
 * The one spelling of a name, with or without subscripts: `T₁` is `T1`, the micro sign is `μ`, a mathematical italic is
 * the plain letter, and `C[1, 2]` is `C[1,2]`.
 */
export function canonicalName(text: string): string {
  return text
    .replace(/\p{Cf}/gu, "")
    .replace(/[^²³¹⁰-ⁿ]+/g, (run) => run.normalize("NFKC"))
    .replace(/[∆ɛɸ∂]/g, (letter) => LOOKALIKES[letter])
    .replace(/\s+/g, " ")
    .replace(/ ?([[\](),]) ?/g, "$1")
    .trim();
}
