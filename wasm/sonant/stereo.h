// A track's auto-pan and its ping-pong echo. Every frame of every track passes through here, so the
// two are one loop.

#ifndef KT_SONANT_STEREO_H
#define KT_SONANT_STEREO_H

#include "sonant/voices.h"

typedef struct {
  double pan_rate;
  float pan_amount;
  float echo_gain;
  uint32_t echo_frames;
  // The track's past, left and right: a ring of ring_frames, followed by a copy of its first block.
  float *rings[2];
  uint32_t ring_frames, ring_position;
} sonant_stereo;

bool sonant_stereo_open(sonant_stereo *stereo, kt_loader *loader, const sonant_patch *patch,
                        int64_t row_frames);

// The frames that the echo takes to fall to `level`.
int64_t sonant_stereo_decay(const sonant_stereo *stereo, const sonant_patch *patch, double level);

void sonant_stereo_clear(sonant_stereo *stereo);
void sonant_stereo_mix(sonant_stereo *stereo, sonant_mono mono, int64_t now, float *left,
                       float *right);

#endif
