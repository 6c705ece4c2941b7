// What follows a track's filter: distortion, drive, auto-pan and the ping-pong echo.

#ifndef KT_SOUNDBOX_STEREO_H
#define KT_SOUNDBOX_STEREO_H

#include "song/instrument.h"
#include "soundbox/patch.h"

typedef struct {
  double pan_rate; // in cycles a frame
  float pan_turn;  // twice the cosine of the pan's move in two vectors
  uint32_t echo_frames;
  // The track's output, in a ring for each side. A command may start an echo that hears all of it.
  float *rings[2];
  uint32_t ring_frames, position;
  uint32_t quiet_frames; // the latest in the rings that are too faint to be heard
} soundbox_stereo;

// The distance of the echo; 0 if there is none.
double soundbox_echo_frames(const soundbox_patch *patch, double row_frames);

bool soundbox_stereo_open(soundbox_stereo *stereo, kt_loader *loader, double longest_echo);
void soundbox_stereo_clear(soundbox_stereo *stereo);
void soundbox_stereo_tune(soundbox_stereo *stereo, const soundbox_patch *patch, double row_frames);

static inline bool soundbox_stereo_rings(const soundbox_stereo *stereo) {
  return stereo->quiet_frames < stereo->ring_frames;
}

// Cuts a span to end where the echo comes round the ring.
uint32_t soundbox_stereo_span(const soundbox_stereo *stereo, uint32_t frames);

// Takes a span of the notes' sum, as it was and as the filter left it. The latter is overwritten,
// and is NULL while the filter rests.
void soundbox_stereo_run(soundbox_stereo *stereo, const soundbox_patch *patch, int64_t now,
                         const float *dry, float *filtered, uint32_t frames);

// Adds the block that the last spans have made up.
void soundbox_stereo_mix(soundbox_stereo *stereo, bool is_fed, float *left, float *right);

#endif
