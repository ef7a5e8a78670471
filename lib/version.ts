/** As in package.json, which a user's bundle leaves behind. A test keeps the two the same. */
export const version = '0.1.0';
