import { writeDecimal } from "./decimal.js";
import { hashOfDouble } from "./double-hash.js";

const SLOT_BITS = 13;
/** The value, then 24 bytes for its text. */
const SLOT_WORDS = 4;
const LONGEST_TEXT = 24;

/** Writes as `writeDecimal` does, but copies the text of a value that it has met lately, as along the axis of a grid. */
export class DecimalMemo {
  /** ASCII read as a double is never a NaN, so text is copied eight bytes at a time. */
  private readonly slots = new Float64Array(SLOT_WORDS << SLOT_BITS).fill(Number.NaN);
  private readonly lengths = new Uint8Array(1 << SLOT_BITS);
  private readonly key = new Float64Array(1);
  private readonly keyWords = new Int32Array(this.key.buffer);

  write(values: Float64Array, index: number, out: DataView, start: number): number {
    const { slots, keyWords } = this;
    const value = values[index];
    this.key[0] = value;
    const slot = hashOfDouble(keyWords[0], keyWords[1]) >>> (32 - SLOT_BITS);
    const at = SLOT_WORDS * slot;
    if (slots[at] === value) {
      for (let word = 0; word < 3; word++) out.setFloat64(start + 8 * word, slots[at + 1 + word], true);
      return start + this.lengths[slot];
    }
    const end = writeDecimal(values, index, out, start);
    // The two zeros are equal, but differ in their text.
    if (end - start > LONGEST_TEXT || value === 0) return end;
    for (let spare = end; spare < start + LONGEST_TEXT; spare++) out.setUint8(spare, 0);
    slots[at] = value;
    this.lengths[slot] = end - start;
    for (let word = 0; word < 3; word++) slots[at + 1 + word] = out.getFloat64(start + 8 * word, true);
    return end;
  }
}
