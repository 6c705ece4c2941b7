// One channel of the mixer: instrument, effect, fader and meter.

#ifndef KT_SONG_TRACK_H
#define KT_SONG_TRACK_H

#include "song/fader.h"

typedef struct {
  kt_staff staff;
  kt_part part;
  kt_instrument *instrument; // NULL if the track has no steps
  kt_effect *effect;
  bool is_prepared;
  int64_t next_block; // while it catches up after a seek; -1 before it starts to
  kt_fader fader;
  float gain, target_gain; // of KT_DO_TRACK_GAIN
  float peak;
} kt_track;

int64_t kt_track_tail(const kt_track *track);

// As KT_GET_EFFORT.
double kt_track_effort(const kt_track *track);

// As an instrument's seek, which sets `next_block`.
void kt_track_seek(kt_track *track, int64_t frame);

// Adds the block that starts at `now`. Only a metered track's peak is sure to be kept.
void kt_track_mix(kt_track *track, int64_t now, float *const bus[2], bool metered);

#endif
