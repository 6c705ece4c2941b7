// Whole-number phases, with scsynth's 2^29 to a cycle. Its steps are truncated, and since that
// error gathers, ours must be too.

#ifndef KT_SYNTHDEF_UGENS_PHASE_H
#define KT_SYNTHDEF_UGENS_PHASE_H

#include "synthdef/unit.h"

enum { KT_CYCLE = 1 << 29 };

KT_INLINE uint32_t kt_phase_step(const kt_unit *unit, double hertz) {
  return kt_to_int(hertz * (KT_CYCLE * kt_sample_seconds(unit)));
}

// kt_to_int(x * scale) in each lane, as a phase: what does not fit, from four cycles on, is 0.
KT_INLINE kt_u32x4 kt_whole_phases(kt_f32x4 x, double scale) {
  typedef double f64x4 __attribute__((vector_size(32)));
  // Adding this leaves a whole number in the low bits of a double.
  const double shift = 0x1.8p52;
  x = (kt_f32x4)((kt_i32x4)x & (kt_abs(x) < (float)(0x1p31 / scale)));
  f64x4 wide = __builtin_convertvector(x, f64x4) * scale;
  kt_f64x2 low = {wide[0], wide[1]};
  kt_f64x2 high = {wide[2], wide[3]};
#ifdef __wasm_simd128__
  low = (kt_f64x2)wasm_f64x2_trunc((v128_t)low);
  high = (kt_f64x2)wasm_f64x2_trunc((v128_t)high);
#else
  low = (kt_f64x2){__builtin_trunc(low[0]), __builtin_trunc(low[1])};
  high = (kt_f64x2){__builtin_trunc(high[0]), __builtin_trunc(high[1])};
#endif
  return __builtin_shufflevector((kt_u32x4)(low + shift), (kt_u32x4)(high + shift), 0, 2, 4, 6);
}

KT_INLINE kt_f32x4 kt_sines(kt_u32x4 phases) { return kt_sine(phases << 3); }

#endif
