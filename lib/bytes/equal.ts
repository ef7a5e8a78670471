import { asBytes, type BytesLike } from './input.js';

/** Whether two byte sequences are the same. The time depends on their lengths alone. */
export function equalBytes(a: BytesLike, b: BytesLike): boolean {
  const left = asBytes(a, 'a');
  const right = asBytes(b, 'b');
  if (left.length !== right.length) return false;
  let difference = 0;
  for (let i = 0; i < left.length; i++) difference |= left[i] ^ right[i];
  return difference === 0;
}
