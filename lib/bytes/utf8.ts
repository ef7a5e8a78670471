import { checkString } from '../errors.js';
import { onHeapLength } from './memory.js';

const encoder = new TextEncoder();

/** Text as UTF-8. As everywhere in Node, a lone surrogate becomes U+FFFD. */
export function utf8(text: string): Uint8Array<ArrayBuffer> {
  if (checkString('text', text).length > onHeapLength) return encoder.encode(text);
  // Short ASCII is the usual case, and copying it here costs a fraction of the native call.
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code > 0x7f) return encoder.encode(text);
    bytes[i] = code;
  }
  return bytes;
}
