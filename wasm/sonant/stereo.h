// A track's auto-pan and its ping-pong echo. Every frame of every track passes through here, so the
// two are one loop.

#ifndef KT_SONANT_STEREO_H
#define KT_SONANT_STEREO_H

#include "sonant/voices.h"

typedef struct {
  double pan_rate;
  float pan_amount;
  float pan_turn; // twice the cosine of the pan's move in a stride of its loop
  float echo_gain;
  uint32_t echo_frames;
  bool may_widen; // a command may start the pan, so both rings are kept
  // The track's past, left and then right: each a ring of ring_frames and a copy of its first
  // block.
  float *ring;
  uint32_t ring_frames, ring_position;
  uint32_t cleared; // samples
} sonant_stereo;

bool sonant_stereo_open(sonant_stereo *stereo, kt_loader *loader, const sonant_patch *patch,
                        double row_frames);

// Takes the values of a patch whose echo is no longer than that of the first.
void sonant_stereo_set(sonant_stereo *stereo, const sonant_patch *patch, double row_frames);

// The frames that the echo takes to fall to the level 2^octaves.
int64_t sonant_stereo_decay(const sonant_stereo *stereo, const sonant_patch *patch, double octaves);

// Clears a slice of the ring, from `cleared` on. Returns false if nothing was left.
bool sonant_stereo_clear(sonant_stereo *stereo);
void sonant_stereo_mix(sonant_stereo *stereo, sonant_mono mono, double now, float *const out[2]);

#endif
