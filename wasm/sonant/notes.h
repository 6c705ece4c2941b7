// Computes notes in mono, before pan and echo. Sonant runs a note backwards, from its last frame to
// its first, and the filter makes each frame wait for the one before. So the speed comes from
// running four notes of one instrument side by side, a lane each, a chunk of frames at a time.

#ifndef KT_SONANT_NOTES_H
#define KT_SONANT_NOTES_H

#include "core/simd.h"
#include "sonant/patch.h"
#include "song/instrument.h"

enum { SONANT_CHUNK = 64 };

typedef struct {
  float *samples; // with KT_BLOCK frames of room on both sides, which are made silent
  int64_t start;  // where the LFO stands, as a frame of the song
  uint32_t pitch;
  uint32_t seed;
} sonant_note;

typedef struct {
  double lanes[KT_LANES];
} sonant_doubles;

typedef struct {
  const sonant_patch *patch;
  double lfo_rate;
  // For each step of the LFO: its waveform and the filter's coefficient. NULL where it is not used.
  float *lfo_wave, *lfo_cutoffs;

  sonant_note notes[KT_LANES];
  uint32_t count;
  int32_t frames_left;
  sonant_doubles speeds[2], phases[2]; // of each oscillator, in cycles
  kt_f32x4 low, band;
  kt_u32x4 noise;
} sonant_batch;

bool sonant_batch_open(sonant_batch *batch, kt_loader *loader, const sonant_patch *patch,
                       int64_t row_frames);

// Call this once `count` notes, at least one, are in place.
void sonant_batch_start(sonant_batch *batch);

// Computes at least so many more frames, or all that are left. At the end, `count` becomes 0.
void sonant_batch_run(sonant_batch *batch, int64_t frames);

// Far below hearing, but not 0: an echo fed with this never decays into slow, denormal numbers.
#define SONANT_SILENCE 1e-20F

void sonant_fill_with_silence(float block[KT_BLOCK]);

#endif
