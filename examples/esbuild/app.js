import { sha256 } from 'hagane/digest';

console.log(sha256.text('hello world').toHex());
