import { RunError } from "../common/errors.js";
import type { DataBlock } from "../compiler/layout.js";

/** A compiled kernel with the values of one job. It can be sent to a worker. */
export interface KernelImage {
  module: WebAssembly.Module;
  data: DataBlock[];
  /** The frame's slot of each parameter that the kernel reads, and its value where no column gives one. */
  slots: Int32Array;
  values: Float64Array;
  /** Pairs of an input column and a slot that it fills. */
  bindings: Int32Array;
  columnCount: number;
}

interface CommonExports {
  memory: WebAssembly.Memory;
  allocate(bytes: number): number;
  connect(capacity: number, inputs: number, outputs: number, statuses: number, bindings: number, count: number): void;
}

const SLOT_BYTES = 16;

/** One instance of a kernel, with the columns that assembly/batch.ts reads and writes. */
export class Instance<Exports> {
  readonly exports: Exports & CommonExports;
  private capacity = 0;
  private inputsAt = 0;
  private outputsAt = 0;
  private statusesAt = 0;

  constructor(private readonly image: KernelImage) {
    this.exports = new WebAssembly.Instance(image.module, {}).exports as unknown as Exports & CommonExports;
    // The model's data lies below the heap, so the first allocation makes room for it.
    this.allocate(0);
    for (const { address, bytes } of image.data) this.bytes(address, bytes.length).set(bytes);
  }

  allocate(bytes: number): number {
    try {
      if (bytes >= 2 ** 31) throw new RangeError();
      return this.exports.allocate(bytes) >>> 0;
    } catch {
      throw new RunError("The job needs more memory than a kernel can have. Ask for fewer times or measures.");
    }
  }

  /** Views go stale when memory grows: take them after the last allocation. */
  doubles(address: number, count: number): Float64Array {
    return new Float64Array(this.exports.memory.buffer, address, count);
  }

  bytes(address: number, count: number): Uint8Array {
    return new Uint8Array(this.exports.memory.buffer, address, count);
  }

  /** Copies numbers into new memory. */
  place(values: Float64Array | Int32Array): number {
    const address = this.allocate(values.byteLength);
    this.bytes(address, values.byteLength).set(new Uint8Array(values.buffer, values.byteOffset, values.byteLength));
    return address;
  }

  /** Writes the job's fixed parameters into every lane of a frame. */
  fillFrame(frame: number, isSingle = false): void {
    const { slots, values } = this.image;
    const { buffer } = this.exports.memory;
    const lanes = isSingle ? new Float32Array(buffer) : new Float64Array(buffer);
    const width = SLOT_BYTES / lanes.BYTES_PER_ELEMENT;
    for (let k = 0; k < slots.length; k++) {
      const first = (frame / SLOT_BYTES + slots[k]) * width;
      lanes.fill(values[k], first, first + width);
    }
  }

  /** Makes room for `capacity` rows, an even number. */
  connect(capacity: number, outputCount: number, statusCount: number): void {
    const { bindings, columnCount } = this.image;
    this.capacity = capacity;
    this.inputsAt = this.allocate(8 * capacity * columnCount);
    this.outputsAt = this.allocate(8 * capacity * outputCount);
    this.statusesAt = this.allocate(capacity * statusCount);
    const bindingsAt = this.place(bindings);
    this.exports.connect(capacity, this.inputsAt, this.outputsAt, this.statusesAt, bindingsAt, bindings.length / 2);
  }

  /** Hands over rows from `start` on. An odd count is padded with its last row. */
  load(columns: readonly Float64Array[], start: number, rows: number): void {
    columns.forEach((column, k) => {
      const input = this.doubles(this.inputsAt + 8 * this.capacity * k, this.capacity);
      input.set(column.subarray(start, start + rows));
      if (rows % 2 === 1) input[rows] = input[rows - 1];
    });
  }

  output(column: number, rows: number): Float64Array {
    return this.doubles(this.outputsAt + 8 * this.capacity * column, rows);
  }

  statuses(column: number, rows: number): Uint8Array {
    return this.bytes(this.statusesAt + this.capacity * column, rows);
  }
}
