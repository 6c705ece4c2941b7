// Pitch, phase and wave: the part of a sound that comes before its envelope.

#ifndef KT_ZZFX_OSCILLATOR_H
#define KT_ZZFX_OSCILLATOR_H

#include "zzfx/patch.h"

// A sound is made in runs, none of which crosses a multiple of this many frames.
enum { ZZFX_RUN = 256 };

typedef struct {
  double phase;        // in radians, and never wrapped, since two shapes depend on that
  double modulator;    // ZzFXM's second phase
  double sine, cosine; // of the frame's number, from which the noise comes
} zzfx_oscillator;

// The frames after which the pitch starts again and the tremolo has gone round, or 0.
static inline int32_t zzfx_period(const zzfx_values *values) {
  return zzfx_whole(__builtin_fabs(values->repeat_time * ZZFX_RATE));
}

// Writes the wave from frame `from`, up to `to` or the next leap of the pitch, and returns where it
// stopped. It may spoil the three samples after those.
int32_t zzfx_oscillate(zzfx_oscillator *oscillator, const zzfx_values *values, int32_t from,
                       int32_t to, float *wave);

#endif
