// Sonant's stepped waveforms, and the counting of their steps, for four notes at once.
//
// A saw's edge in the wrong frame is loud, and nothing short of doubles puts every one where
// pl_synth has it. So steps are counted in two pairs of doubles.

#ifndef KT_SONANT_WAVES_H
#define KT_SONANT_WAVES_H

#include "core/simd.h"
#include "sonant/patch.h"

// From a count of steps to a phase with 2^32 to the cycle.
enum { SONANT_STEP_SHIFT = 32 - SONANT_STEP_BITS };

// A waveform, from -1 to 1, after so many steps.
KT_INLINE kt_f32x4 sonant_wave(int waveform, kt_u32x4 steps) {
  kt_u32x4 phase = steps << SONANT_STEP_SHIFT;
  if (waveform == SONANT_SINE)
    return kt_sine(phase);
  if (waveform == SONANT_TRIANGLE)
    return kt_abs(kt_to_float((kt_i32x4)phase)) * 0x1p-30F - 1;
  kt_i32x4 from_middle = (kt_i32x4)(phase ^ 1U << 31);
  if (waveform == SONANT_SAW)
    return kt_to_float(from_middle) * 0x1p-32F;
  return kt_to_float((from_middle > 0) | 1);
}

// The whole numbers in four counts of steps, as far as 32 bits hold them.
KT_INLINE kt_u32x4 sonant_whole_steps(kt_f64x2 first, kt_f64x2 second) {
  // The sums have them in their low bits.
  kt_u32x4 low = (kt_u32x4)(kt_floor_pair(first) + 0x1.8p52);
  kt_u32x4 high = (kt_u32x4)(kt_floor_pair(second) + 0x1.8p52);
  return __builtin_shufflevector(low, high, 0, 2, 4, 6);
}

#endif
