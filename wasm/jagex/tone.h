// One tone: harmonics under vibrato and tremolo, then the gate, the echo and the filter.

#ifndef KT_JAGEX_TONE_H
#define KT_JAGEX_TONE_H

#include "jagex/filter.h"
#include "jagex/waves.h"

typedef struct {
  const jagex_patch *patch;
  int32_t start, frames; // no frames if it is silent

  // The tone before its filter. Delayed harmonics are added ahead of `made`, up to `cleared`.
  int32_t *samples;
  int32_t made, cleared;
  int32_t longest_delay;

  jagex_envelope envelopes[JAGEX_ENVELOPES];
  jagex_oscillator vibrato, tremolo;
  jagex_oscillator harmonics[JAGEX_HARMONICS];
  int32_t delays[JAGEX_HARMONICS];
  bool gate_open;
  int32_t gate_time; // since it last flipped, in 256ths of a frame
  int32_t echo_frames;
  jagex_filter filter;
} jagex_tone;

// `tone` starts as zeros. Returns the waves that it uses, a bit for each.
uint32_t jagex_tone_open(jagex_tone *tone, kt_loader *loader, const jagex_patch *patch);

// Does a slice of the work that would make the first block slow. Returns true if it found any.
bool jagex_tone_prepare(jagex_tone *tone);

// The next frames, at most a block, which start at `frame`. They are not clamped, and may be in
// `scratch`.
const int32_t *jagex_tone_play(jagex_tone *tone, const jagex_tables *tables, int32_t frame,
                               int32_t count, int32_t *scratch);

#endif
