// Computes notes in mono, before pan and echo. Sonant runs a note backwards, from its last frame to
// its first, and the filter makes each frame wait for the one before. So the speed comes from
// running four notes of one instrument side by side, a lane each, a chunk of frames at a time.

#ifndef KT_SONANT_NOTES_H
#define KT_SONANT_NOTES_H

#include "core/simd.h"
#include "sonant/patch.h"
#include "song/instrument.h"

typedef struct {
  float *samples; // with KT_BLOCK frames of room on both sides, which are made silent
  double pitch;
  uint32_t seed;
  double start; // where the LFO stands, as a frame of the song
} sonant_note;

typedef union {
  double lanes[KT_LANES];
  kt_f64x2 pairs[2];
} sonant_lanes;

typedef struct {
  const sonant_patch *patch;
  uint32_t count;
  int32_t frames_left;
  double lfo_rate;
  sonant_note notes[KT_LANES];
  sonant_lanes starts;
  sonant_lanes speeds[2], steps[2]; // of each oscillator, in steps of its waveform
  kt_f32x4 low, band;
  kt_u32x4 noise;
  // For each step of the LFO: the filter's coefficient, and its own exact value if it bends the
  // pitch.
  float cutoffs[SONANT_STEPS], lfo_wave[SONANT_STEPS];
} sonant_batch;

void sonant_batch_open(sonant_batch *batch, const sonant_patch *patch, double row_frames);

// Call this once `count` notes, at least one, are in place.
void sonant_batch_start(sonant_batch *batch);

// Computes at least so many more frames, or all that are left. At the end, `count` becomes 0.
void sonant_batch_run(sonant_batch *batch, int32_t frames);

// Far below hearing, but not 0: an echo fed with this never decays into slow, denormal numbers.
#define SONANT_SILENCE 1e-20F

void sonant_fill_with_silence(float block[KT_BLOCK]);

#endif
