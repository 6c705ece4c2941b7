// An effect as a sample that can be played at any speed. A windowed sinc reads between its frames.
// Fast notes would alias, so they read copies that are filtered and halved, an octave at a time.

#ifndef KT_JAGEX_SAMPLER_H
#define KT_JAGEX_SAMPLER_H

#include "jagex/sound.h"

enum {
  JAGEX_TAPS = 64,
  JAGEX_PHASE_BITS = 6,
  JAGEX_PHASES = 1 << JAGEX_PHASE_BITS,
  JAGEX_OCTAVES = 10, // enough for note 255, tuned an octave up
};

typedef struct {
  float *samples; // with JAGEX_TAPS of silence on either side
  int32_t frames, made;
} jagex_octave;

typedef struct {
  jagex_sound sound;
  jagex_octave octaves[JAGEX_OCTAVES];
  int octave_count;
  bool designed;
  float kernels[JAGEX_PHASES + 1][JAGEX_TAPS];
  float halving_kernel[JAGEX_TAPS];
} jagex_sampler;

// How a note reads the sample.
typedef struct {
  int octave;
  uint64_t step;  // frames of that octave for each of the song, with 32 bits of fraction
  int64_t frames; // of the song, until it runs out
} jagex_speed;

// `sampler` starts as zeros.
bool jagex_sampler_open(jagex_sampler *sampler, kt_loader *loader, kt_bytes data,
                        double highest_note);

// Does a slice of the work that must precede playing. Returns true if it found any.
bool jagex_sampler_prepare(jagex_sampler *sampler);

jagex_speed jagex_sampler_speed(const jagex_sampler *sampler, double note);

// Writes a note's samples from a frame after its start. They must lie before speed->frames.
void jagex_sampler_read(const jagex_sampler *sampler, const jagex_speed *speed, int64_t frame,
                        int32_t count, float *output);

#endif
