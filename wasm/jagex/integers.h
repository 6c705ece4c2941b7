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

// `divisor` is a constant over 1.
KT_INLINE kt_u32x4 jagex_divide(kt_u32x4 vector, int32_t divisor) {
#ifdef __wasm_simd128__
  // WASM would divide lane by lane. Multiplying by this reciprocal is exact up to 2^31.
  int bits = 31 - __builtin_clz(divisor - 1);
  v128_t reciprocal = wasm_i32x4_splat((int32_t)((1ULL << (32 + bits)) / divisor + 1));
  v128_t size = wasm_i32x4_abs((v128_t)vector);
  v128_t high = wasm_i32x4_shuffle(wasm_u64x2_extmul_low_u32x4(size, reciprocal),
                                   wasm_u64x2_extmul_high_u32x4(size, reciprocal), 1, 3, 5, 7);
  kt_u32x4 sign = jagex_shift(vector, 31);
  return (((kt_u32x4)high >> bits) ^ sign) - sign;
#else
  return (kt_u32x4)((kt_i32x4)vector / divisor);
#endif
}

#endif
