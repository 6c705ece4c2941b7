// The delay line behind the delays, the pitch shifter and the reverbs.

#ifndef KT_SYNTHDEF_UGENS_DELAY_LINE_H
#define KT_SYNTHDEF_UGENS_DELAY_LINE_H

#include "synthdef/ugens/interpolation.h"
#include "synthdef/unit.h"

// Its length is a power of two, so no index can miss it.
typedef struct {
  float *samples;
  uint32_t mask;
  uint32_t now; // where the next frame goes
} kt_delay_line;

// Makes room for at least so many frames. If it fails, `start` must return.
bool kt_open_delay_line(kt_unit *unit, kt_delay_line *line, double frames);

// The frame that was pushed `age` frames ago: 1 is the last.
KT_INLINE float kt_tap(const kt_delay_line *line, uint32_t age) {
  return line->samples[(line->now - age) & line->mask];
}

// The same between frames, for an age from 0 to 2^31.
KT_INLINE float kt_tap_between(const kt_delay_line *line, float age, int points) {
  int32_t whole = (int32_t)age;
  float share = age - (float)whole;
  float from = kt_tap(line, whole);
  if (points == KT_UNINTERPOLATED)
    return from;
  float to = kt_tap(line, whole + 1);
  if (points == KT_LINEAR)
    return kt_linear(share, from, to);
  return kt_cubic(share, kt_tap(line, whole - 1), from, to, kt_tap(line, whole + 2));
}

// WASM cannot turn subnormal numbers off, and a dying echo would circle among them, slowly.
KT_INLINE float kt_audible(float x) { return __builtin_fabsf(x) > 1e-30F ? x : 0; }

KT_INLINE kt_f32x4 kt_audible_lanes(kt_f32x4 x) {
  return (kt_f32x4)((kt_i32x4)x & (kt_abs(x) > 1e-30F));
}

KT_INLINE void kt_push(kt_delay_line *line, float x) {
  line->samples[line->now++ & line->mask] = kt_audible(x);
}

#endif
