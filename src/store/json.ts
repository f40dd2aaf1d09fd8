/** JSON that keeps what plain JSON loses: typed arrays (as little-endian base64), infinities, NaN and -0. */

const ARRAYS = { Float64Array, Int32Array, Uint32Array, Uint8Array };

function replace(_: string, value: unknown): unknown {
  if (typeof value === "number") {
    if (Object.is(value, -0)) return { $number: "-0" };
    return Number.isFinite(value) ? value : { $number: String(value) };
  }
  if (!ArrayBuffer.isView(value)) return value;
  const base64 = Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString("base64");
  return { $array: value.constructor.name, base64 };
}

function revive(_: string, value: { $number?: string; $array?: keyof typeof ARRAYS; base64: string } | null): unknown {
  if (value?.$number !== undefined) return Number(value.$number);
  if (value?.$array === undefined) return value;
  return new ARRAYS[value.$array](new Uint8Array(Buffer.from(value.base64, "base64")).buffer);
}

export function toJson(value: unknown, indent?: number): string {
  return JSON.stringify(value, replace, indent);
}

export function fromJson<T>(text: string): T {
  return JSON.parse(text, revive);
}
