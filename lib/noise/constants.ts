/** Of a public key, a cipher key and a pre-shared key. */
export const keyLength = 32;
/** Of the authentication tag that ends every ciphertext. */
export const tagLength = 16;
/** Of any Noise message, with its tag (section 3). */
export const maxMessageLength = 65_535;
/** The specification's `zerolen`. */
export const noBytes = new Uint8Array(0);
