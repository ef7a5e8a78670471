/** Where a writer's bytes go when its buffer is full. */
export interface Sink {
  /** Takes the next bytes. Their memory is reused as soon as this returns. */
  write(bytes: Uint8Array): void;
  /** Moves to where the next bytes go, if the sink can. */
  seek?(position: number): void;
  /** Waits until everything written has been taken. */
  flush?(): Promise<void>;
  /** No more bytes will come. Lets go of the target, and closes it only if the sink opened it. */
  release?(): void;
  /** After `release`: ends a target that stayed open, and waits for that. */
  end?(): Promise<void>;
  /** After `release`: tells a target that stayed open that what it got is incomplete. */
  abort?(): void;
}
