// The client's arithmetic, which is Java's: products and sums wrap, and casts saturate.

#ifndef KT_JAGEX_INTEGERS_H
#define KT_JAGEX_INTEGERS_H

#include "core/simd.h"

// Tones are made in blocks of this many frames.
enum { JAGEX_BLOCK = 256 };

static inline int32_t jagex_truncate(double value) {
  if (value >= INT32_MAX)
    return INT32_MAX;
  return value > INT32_MIN ? (int32_t)value : INT32_MIN;
}

KT_INLINE int32_t jagex_times(int32_t a, int32_t b) { return (int32_t)((uint32_t)a * (uint32_t)b); }
KT_INLINE int32_t jagex_plus(int32_t a, int32_t b) { return (int32_t)((uint32_t)a + (uint32_t)b); }
KT_INLINE int32_t jagex_minus(int32_t a, int32_t b) { return (int32_t)((uint32_t)a - (uint32_t)b); }

KT_INLINE int32_t jagex_clamp(int32_t value, int32_t most) {
  value = value < most ? value : most;
  return value > -most - 1 ? value : -most - 1;
}

// Vectors are unsigned, so that they wrap, but stand for signed numbers.

KT_INLINE kt_u32x4 jagex_load(const int32_t *from) {
  kt_u32x4 vector;
  memcpy(&vector, from, sizeof vector);
  return vector;
}

KT_INLINE void jagex_store(int32_t *to, kt_u32x4 vector) { memcpy(to, &vector, sizeof vector); }

KT_INLINE kt_u32x4 jagex_shift(kt_u32x4 vector, int bits) {
  return (kt_u32x4)((kt_i32x4)vector >> bits);
}

#endif
