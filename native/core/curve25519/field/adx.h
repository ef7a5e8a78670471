/* The BMI2 and ADX back end of field.h: four full words. Any value below 2^256 is allowed at any
 * magnitude, since each operation folds its overflow back in: 2^256 = 38.
 *
 * Each asm statement is one carry chain, and the compiler allocates registers between them. */
#ifndef HG_CURVE25519_FIELD_ADX_H
#define HG_CURVE25519_FIELD_ADX_H

#include "radix.h"

/* AVX2 is for scanning the table. */
#define FIELD_TARGET HG_TARGET("bmi,bmi2,adx,avx2")
#define FIELD_SCAN_BYTES 32
#define FIELD_LANES 1
#define FIELD_LIMBS 4
#define FIELD_RADIX 64
#define FIELD_LIMB_MAX(i, magnitude) UINT64_MAX

typedef hg_u256 limbs;

HG_INLINE limbs limbs_load(const hg_u256 *in) {
  return *in;
}

HG_INLINE void limbs_store(hg_u256 *out, limbs a) {
  uint64_t limb[5];
  radix_split(limb, &a, 5, 51);
  *out = radix_join(limb, 5, 51);
}

/* Registers only: offered memory as well, Clang copies each operand to the stack. */
#define READ_WRITE_WORDS(r) \
  [r0] "+&r"((r)[0]), [r1] "+&r"((r)[1]), [r2] "+&r"((r)[2]), [r3] "+&r"((r)[3])
#define READ_WORDS(b) [b0] "r"((b)[0]), [b1] "r"((b)[1]), [b2] "r"((b)[2]), [b3] "r"((b)[3])

/* A second overflow leaves the result within 38 of the end it passed, so a third cannot follow. */
/* clang-format off */
#define ADD_OR_SUBTRACT(first, next, a, b)                 \
  uint64_t wrap;                                           \
  __asm__(first " %[b0], %[r0]\n\t"                        \
          next " %[b1], %[r1]\n\t"                         \
          next " %[b2], %[r2]\n\t"                         \
          next " %[b3], %[r3]\n\t"                         \
          "sbb %k[wrap], %k[wrap]\n\t"                     \
          "and $38, %k[wrap]\n\t"                          \
          first " %[wrap], %[r0]\n\t"                      \
          next " $0, %[r1]\n\t"                            \
          next " $0, %[r2]\n\t"                            \
          next " $0, %[r3]\n\t"                            \
          "sbb %k[wrap], %k[wrap]\n\t"                     \
          "and $38, %k[wrap]\n\t"                          \
          first " %[wrap], %[r0]"                          \
          : READ_WRITE_WORDS((a).word), [wrap] "=&r"(wrap) \
          : READ_WORDS((b).word)                           \
          : "cc")
/* clang-format on */

HG_INLINE limbs limbs_add(limbs a, limbs b) {
  ADD_OR_SUBTRACT("add", "adc", a, b);
  return a;
}

HG_INLINE limbs limbs_sub(limbs a, limbs b) {
  ADD_OR_SUBTRACT("sub", "sbb", a, b);
  return a;
}

HG_INLINE limbs limbs_select(uint64_t mask, limbs a, limbs b) {
  __asm__("test %[mask], %[mask]\n\t"
          "cmovnz %[b0], %[r0]\n\t"
          "cmovnz %[b1], %[r1]\n\t"
          "cmovnz %[b2], %[r2]\n\t"
          "cmovnz %[b3], %[r3]"
          : READ_WRITE_WORDS(b.word)
          : READ_WORDS(a.word), [mask] "r"(mask)
          : "cc");
  return b;
}

/* r[0..3] = factor * b[0..3]. Returns the fifth word. */
HG_INLINE uint64_t first_row(uint64_t *r, uint64_t factor, const uint64_t *b) {
  uint64_t low, top;
  __asm__("mulx %[b0], %[r0], %[r1]\n\t"
          "mulx %[b1], %[low], %[r2]\n\t"
          "add %[low], %[r1]\n\t"
          "mulx %[b2], %[low], %[r3]\n\t"
          "adc %[low], %[r2]\n\t"
          "mulx %[b3], %[low], %[top]\n\t"
          "adc %[low], %[r3]\n\t"
          "adc $0, %[top]"
          : [r0] "=&r"(r[0]), [r1] "=&r"(r[1]), [r2] "=&r"(r[2]), [r3] "=&r"(r[3]),
            [top] "=&r"(top), [low] "=&r"(low)
          : "d"(factor), READ_WORDS(b)
          : "cc");
  return top;
}

/* r[0..3] += factor * b[0..3], low halves on one carry flag and high halves on the other. Returns
 * the fifth word. */
HG_INLINE uint64_t add_row(uint64_t *r, uint64_t factor, const uint64_t *b) {
  uint64_t low, high;
  __asm__("xor %k[low], %k[low]\n\t"
          "mulx %[b0], %[low], %[high]\n\t"
          "adcx %[low], %[r0]\n\t"
          "adox %[high], %[r1]\n\t"
          "mulx %[b1], %[low], %[high]\n\t"
          "adcx %[low], %[r1]\n\t"
          "adox %[high], %[r2]\n\t"
          "mulx %[b2], %[low], %[high]\n\t"
          "adcx %[low], %[r2]\n\t"
          "adox %[high], %[r3]\n\t"
          "mulx %[b3], %[low], %[high]\n\t"
          "adcx %[low], %[r3]\n\t"
          "mov $0, %k[low]\n\t"
          "adox %[low], %[high]\n\t"
          "adcx %[low], %[high]"
          : READ_WRITE_WORDS(r), [low] "=&r"(low), [high] "=&r"(high)
          : "d"(factor), READ_WORDS(b)
          : "cc");
  return high;
}

/* r[0..3] + 2^256 top, for top below 2^32. Folding from bit 255 up leaves room for the sum. */
HG_INLINE limbs fold_top(const uint64_t *r, uint64_t top) {
  limbs sum = {{r[0], r[1], r[2], r[3] & LOW_BITS(63)}};
  __asm__("add %[wrap], %[r0]\n\t"
          "adc $0, %[r1]\n\t"
          "adc $0, %[r2]\n\t"
          "adc $0, %[r3]"
          : READ_WRITE_WORDS(sum.word)
          : [wrap] "r"(19 * (2 * top + (r[3] >> 63)))
          : "cc");
  return sum;
}

HG_INLINE limbs limbs_mul(limbs a, limbs b) {
  uint64_t r[8];
  r[4] = first_row(r, a.word[0], b.word);
  r[5] = add_row(r + 1, a.word[1], b.word);
  r[6] = add_row(r + 2, a.word[2], b.word);
  r[7] = add_row(r + 3, a.word[3], b.word);
  return fold_top(r, add_row(r, 38, r + 4));
}

HG_INLINE limbs limbs_square(limbs a) {
  uint64_t r[8], low, factor = a.word[0];
  /* The six products of two different words, in r[1..6]. */
  __asm__("mulx %[b1], %[r1], %[r2]\n\t"
          "mulx %[b2], %[low], %[r3]\n\t"
          "add %[low], %[r2]\n\t"
          "mulx %[b3], %[low], %[r4]\n\t"
          "adc %[low], %[r3]\n\t"
          "mov %[b3], %%rdx\n\t"
          "mulx %[b1], %[low], %[r5]\n\t"
          "adc %[low], %[r4]\n\t"
          "mulx %[b2], %[low], %[r6]\n\t"
          "adc %[low], %[r5]\n\t"
          "adc $0, %[r6]\n\t"
          "mov %[b1], %%rdx\n\t"
          "mulx %[b2], %[low], %%rdx\n\t"
          "add %[low], %[r3]\n\t"
          "adc %%rdx, %[r4]\n\t"
          "adc $0, %[r5]\n\t"
          "adc $0, %[r6]"
          : [r1] "=&r"(r[1]), [r2] "=&r"(r[2]), [r3] "=&r"(r[3]), [r4] "=&r"(r[4]),
            [r5] "=&r"(r[5]), [r6] "=&r"(r[6]), [low] "=&r"(low), "+&d"(factor)
          : [b1] "r"(a.word[1]), [b2] "r"(a.word[2]), [b3] "r"(a.word[3])
          : "cc");
  /* One flag doubles them while the other adds the four squares. */
  factor = a.word[0];
  __asm__("xor %k[low], %k[low]\n\t"
          "mulx %%rdx, %[r0], %%rdx\n\t"
          "adcx %[r1], %[r1]\n\t"
          "adox %%rdx, %[r1]\n\t"
          "mov %[b1], %%rdx\n\t"
          "mulx %%rdx, %[low], %%rdx\n\t"
          "adcx %[r2], %[r2]\n\t"
          "adox %[low], %[r2]\n\t"
          "adcx %[r3], %[r3]\n\t"
          "adox %%rdx, %[r3]\n\t"
          "mov %[b2], %%rdx\n\t"
          "mulx %%rdx, %[low], %%rdx\n\t"
          "adcx %[r4], %[r4]\n\t"
          "adox %[low], %[r4]\n\t"
          "adcx %[r5], %[r5]\n\t"
          "adox %%rdx, %[r5]\n\t"
          "mov %[b3], %%rdx\n\t"
          "mulx %%rdx, %[low], %%rdx\n\t"
          "adcx %[r6], %[r6]\n\t"
          "adox %[low], %[r6]\n\t"
          "mov $0, %k[low]\n\t"
          "adcx %[low], %%rdx\n\t"
          "adox %[low], %%rdx"
          : [r0] "=&r"(r[0]), [r1] "+&r"(r[1]), [r2] "+&r"(r[2]), [r3] "+&r"(r[3]),
            [r4] "+&r"(r[4]), [r5] "+&r"(r[5]), [r6] "+&r"(r[6]), [low] "=&r"(low), "+&d"(factor)
          : [b1] "r"(a.word[1]), [b2] "r"(a.word[2]), [b3] "r"(a.word[3])
          : "cc");
  r[7] = factor;
  return fold_top(r, add_row(r, 38, r + 4));
}

HG_INLINE limbs limbs_mul_small(limbs a, uint32_t factor) {
  uint64_t r[4];
  return fold_top(r, first_row(r, factor, a.word));
}

#endif
