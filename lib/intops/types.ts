/**
 * What every type can do. `Word` is `number` for 32 bits and `bigint` for 64. A flag says that the
 * exact result does not fit the type. An operand outside the type's range throws.
 */
export interface WordOperations<Word extends number | bigint> {
  /** `a + b`, wrapped, and whether it overflowed. */
  readonly overflowingAdd: (a: Word, b: Word) => { result: Word; overflow: boolean };
  /** `a - b`, wrapped, and whether it overflowed. */
  readonly overflowingSub: (a: Word, b: Word) => { result: Word; overflow: boolean };
  /** `a + b`, or the limit of the type that it passes. */
  readonly saturatingAdd: (a: Word, b: Word) => Word;
  /** `a - b`, or the limit of the type that it passes. */
  readonly saturatingSub: (a: Word, b: Word) => Word;
  /** `a + b + carry`, wrapped, and the carry out. */
  readonly carryingAdd: (a: Word, b: Word, carry: boolean) => { result: Word; carry: boolean };
  /** `a - b - borrow`, wrapped, and the borrow out. */
  readonly borrowingSub: (a: Word, b: Word, borrow: boolean) => { result: Word; borrow: boolean };
  /** The flag of `carryingAdd` alone. */
  readonly carry: (a: Word, b: Word, carry: boolean) => boolean;
  /** The flag of `borrowingSub` alone. */
  readonly borrow: (a: Word, b: Word, borrow: boolean) => boolean;
  /** `a * b` as two words. `lo` is unsigned, even for a signed type. */
  readonly wideningMul: (a: Word, b: Word) => { hi: Word; lo: Word };
}

/** What the unsigned types can do. */
export interface UnsignedOperations<Word extends number | bigint> extends WordOperations<Word> {
  /** `a * b + c + d` as two words. It always fits. */
  readonly wideningMulAdd: (a: Word, b: Word, c: Word, d?: Word) => { hi: Word; lo: Word };
  /** The two words `(hi, lo)` over the divisor. Throws unless `hi < divisor`. */
  readonly narrowingDiv: (hi: Word, lo: Word, divisor: Word) => { quotient: Word; remainder: Word };
  /** `2 * a * b + c + (dHi, dLo)` as three words, the top one 0, 1 or 2. */
  readonly mulDoubleAdd2: (
    a: Word,
    b: Word,
    c: Word,
    dHi: Word,
    dLo: Word,
  ) => { hi: Word; mid: Word; lo: Word };
  /** `(hi, mid, lo) + a * b`, wrapped to three words: one step of a Comba column. */
  readonly mulAcc: (
    hi: Word,
    mid: Word,
    lo: Word,
    a: Word,
    b: Word,
  ) => { hi: Word; mid: Word; lo: Word };
}

/** The four types, as one implementation computes them. */
export interface Implementation {
  readonly u32: UnsignedOperations<number>;
  readonly u64: UnsignedOperations<bigint>;
  readonly i32: WordOperations<number>;
  readonly i64: WordOperations<bigint>;
}

/** Standard C, compiler builtins, 128-bit integers, or assembly. */
export type ImplementationName = 'pure' | 'intrinsics' | 'inlineC' | 'inlineAsm';
