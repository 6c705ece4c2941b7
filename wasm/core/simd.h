// Four-lane vectors, as GCC and Clang extend C. They become WASM SIMD, SSE or NEON, and plain
// arithmetic where there is none of those. A cast between two of these types keeps the bits.
//
// Clang 14 has a fault in WASM: where a number is loaded and spread over the lanes, and its place
// is then overwritten with no branch or loop in between, the load may be moved after the store.
// Store such state after the loop, or pass the number through kt_loaded_now.

#ifndef KT_CORE_SIMD_H
#define KT_CORE_SIMD_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#ifdef __wasm_simd128__
#include <wasm_simd128.h>
#endif

enum { KT_LANES = 4 };

typedef float kt_f32x4 __attribute__((vector_size(16)));
typedef int32_t kt_i32x4 __attribute__((vector_size(16)));
typedef uint32_t kt_u32x4 __attribute__((vector_size(16)));
typedef double kt_f64x2 __attribute__((vector_size(16)));

// For a function that is to be compiled anew for each constant that it is called with.
#define KT_INLINE static inline __attribute__((always_inline))

// For one that is too large to be copied into its callers.
#define KT_OUTLINE static __attribute__((noinline))

// Before a loop that is to be unrolled even in a build for size.
#define KT_PRAGMA(text) _Pragma(#text)
#ifdef __clang__
#define KT_UNROLL(times) KT_PRAGMA(unroll times)
#elif defined(__OPTIMIZE__)
#define KT_UNROLL(times) KT_PRAGMA(GCC unroll times)
#else
#define KT_UNROLL(times) // GCC would warn that it ignores some
#endif

// Before one that is to be unrolled in other builds only.
#ifdef __OPTIMIZE_SIZE__
#define KT_UNROLL_FOR_SPEED(times)
#else
#define KT_UNROLL_FOR_SPEED(times) KT_UNROLL(times)
#endif

// Before one that is not to be unrolled or given vectors, as when it is short or rare.
#ifdef __clang__
#define KT_PLAIN_LOOP KT_PRAGMA(clang loop unroll(disable) vectorize(disable) interleave(disable))
#else
#define KT_PLAIN_LOOP
#endif

// The same number, which the compiler can no longer trace to memory.
KT_INLINE float kt_loaded_now(float value) {
#ifdef __wasm_simd128__
  __asm__("" : "+r"(value));
#endif
  return value;
}

KT_INLINE kt_f32x4 kt_splat(float value) { return (kt_f32x4){value, value, value, value}; }

KT_INLINE kt_f32x4 kt_load(const float *from) {
  kt_f32x4 vector;
  memcpy(&vector, from, sizeof vector);
  return vector;
}

KT_INLINE void kt_store(float *to, kt_f32x4 vector) { memcpy(to, &vector, sizeof vector); }

KT_INLINE kt_f32x4 kt_to_float(kt_i32x4 vector) {
  return __builtin_convertvector(vector, kt_f32x4);
}

// Lanes of `yes` where the mask, a comparison's result, is set, and of `no` elsewhere.
KT_INLINE kt_f32x4 kt_select(kt_i32x4 mask, kt_f32x4 yes, kt_f32x4 no) {
  return (kt_f32x4)((mask & (kt_i32x4)yes) | (~mask & (kt_i32x4)no));
}

KT_INLINE bool kt_any(kt_i32x4 mask) {
#ifdef __wasm_simd128__
  return wasm_v128_any_true((v128_t)mask);
#else
  return mask[0] | mask[1] | mask[2] | mask[3];
#endif
}

KT_INLINE kt_f32x4 kt_abs(kt_f32x4 vector) { return (kt_f32x4)((kt_i32x4)vector & INT32_MAX); }

// Where `b` is NaN, these two give `a`.
KT_INLINE kt_f32x4 kt_min(kt_f32x4 a, kt_f32x4 b) {
#ifdef __wasm_simd128__
  return (kt_f32x4)wasm_f32x4_pmin((v128_t)a, (v128_t)b);
#else
  return kt_select(b < a, b, a);
#endif
}

KT_INLINE kt_f32x4 kt_max(kt_f32x4 a, kt_f32x4 b) {
#ifdef __wasm_simd128__
  return (kt_f32x4)wasm_f32x4_pmax((v128_t)a, (v128_t)b);
#else
  return kt_select(a < b, b, a);
#endif
}

KT_INLINE kt_f64x2 kt_min_pair(kt_f64x2 a, kt_f64x2 b) {
#ifdef __wasm_simd128__
  return (kt_f64x2)wasm_f64x2_pmin((v128_t)a, (v128_t)b);
#else
  return (kt_f64x2){b[0] < a[0] ? b[0] : a[0], b[1] < a[1] ? b[1] : a[1]};
#endif
}

// Elsewhere than in WASM, floor may be a call for each lane. Adding and taking away a large number
// rounds to a whole one, and a number that is as large is whole already.
KT_INLINE kt_f32x4 kt_floor(kt_f32x4 vector) {
#ifdef __wasm_simd128__
  return (kt_f32x4)wasm_f32x4_floor((v128_t)vector);
#else
  kt_f32x4 large = kt_select(vector < 0, kt_splat(-0x1p23F), kt_splat(0x1p23F));
  kt_f32x4 nearest = (vector + large) - large;
  return kt_select(kt_abs(vector) < 0x1p23F, nearest + kt_to_float(nearest > vector), vector);
#endif
}

// For numbers within 2^51 of 0.
KT_INLINE kt_f64x2 kt_floor_pair(kt_f64x2 pair) {
#ifdef __wasm_simd128__
  return (kt_f64x2)wasm_f64x2_floor((v128_t)pair);
#else
  kt_f64x2 nearest = (pair + 0x1.8p52) - 0x1.8p52;
  kt_i32x4 is_above = (kt_i32x4)(nearest > pair);
  return nearest - (kt_f64x2)(is_above & (kt_i32x4)(kt_f64x2){1, 1});
#endif
}

KT_INLINE float kt_sum(kt_f32x4 vector) {
  return (vector[0] + vector[2]) + (vector[1] + vector[3]);
}

KT_INLINE void kt_transpose(kt_f32x4 rows[KT_LANES]) {
  kt_f32x4 low01 = __builtin_shufflevector(rows[0], rows[1], 0, 4, 1, 5);
  kt_f32x4 low23 = __builtin_shufflevector(rows[2], rows[3], 0, 4, 1, 5);
  kt_f32x4 high01 = __builtin_shufflevector(rows[0], rows[1], 2, 6, 3, 7);
  kt_f32x4 high23 = __builtin_shufflevector(rows[2], rows[3], 2, 6, 3, 7);
  rows[0] = __builtin_shufflevector(low01, low23, 0, 1, 4, 5);
  rows[1] = __builtin_shufflevector(low01, low23, 2, 3, 6, 7);
  rows[2] = __builtin_shufflevector(high01, high23, 0, 1, 4, 5);
  rows[3] = __builtin_shufflevector(high01, high23, 2, 3, 6, 7);
}

// A minimax fit of sin(x pi / 2) from -1 to 1, within 1e-6.
KT_INLINE kt_f32x4 kt_quarter_sine(kt_f32x4 x) {
  kt_f32x4 square = x * x;
  return x * (1.5707910F + square * (-0.6458928F + square * (0.0794343F - square * 0.0043331F)));
}

// The sine of phases that have 2^32 to a cycle, which it folds to the quarter cycles around 0.
KT_INLINE kt_f32x4 kt_sine(kt_u32x4 phase) {
  return kt_quarter_sine(kt_abs(kt_to_float((kt_i32x4)(phase + (1U << 30)))) * 0x1p-30F - 1);
}

#endif
