// IEEE 754 half-precision floats, which Node 20's DataView lacks.

const single = new DataView(new ArrayBuffer(4));

/** The bits of the half that equals a 32-bit float, or -1 if there is none. */
export function halfBits(value: number): number {
  if (Number.isNaN(value)) return 0x7e00;
  single.setFloat32(0, value);
  const bits = single.getInt32(0);
  const sign = (bits >>> 16) & 0x8000;
  const exponent = ((bits >>> 23) & 0xff) - 127;
  if (exponent === 128) return sign | 0x7c00;
  if (exponent < -14) {
    const steps = Math.abs(value) * 2 ** 24;
    return Number.isInteger(steps) ? sign | steps : -1;
  }
  if (exponent > 15 || (bits & 0x1fff) !== 0) return -1;
  return sign | ((exponent + 15) << 10) | ((bits >>> 13) & 0x3ff);
}

/** The number that the bits of a half stand for. */
export function halfValue(bits: number): number {
  const sign = bits & 0x8000 ? -1 : 1;
  const exponent = (bits >> 10) & 31;
  const fraction = bits & 0x3ff;
  if (exponent === 31) return fraction === 0 ? sign * Infinity : NaN;
  if (exponent === 0) return sign * fraction * 2 ** -24;
  return sign * (1024 + fraction) * (1 << exponent) * 2 ** -25;
}
