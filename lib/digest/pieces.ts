// The buffers that pool threads hash from. They are shared memory, which nobody can transfer or
// shrink under a thread. The garbage collector does not weigh such memory, so they are all reused.

/** A power of two, so that each whole piece is a BLAKE3 subtree. */
export const PIECE_SIZE = 1 << 21;
const MAX_PIECES = 16;

interface Waiter {
  resolve: (piece: Uint8Array) => void;
  next?: Waiter;
}

const free: Uint8Array[] = [];
let made = 0;
// A list, since shifting a long array takes time in proportion to its length.
let first: Waiter | undefined;
let last: Waiter | undefined;

/** Waits in turn when all pieces are in use. */
export async function acquirePiece(): Promise<Uint8Array> {
  const piece = free.pop();
  if (piece) return piece;
  if (made < MAX_PIECES) {
    made++;
    return new Uint8Array(new SharedArrayBuffer(PIECE_SIZE));
  }
  return new Promise((resolve) => {
    const waiter = { resolve };
    if (first && last) last.next = waiter;
    else first = waiter;
    last = waiter;
  });
}

export function releasePiece(piece: Uint8Array): void {
  if (!first) {
    free.push(piece);
    return;
  }
  first.resolve(piece);
  first = first.next;
}
