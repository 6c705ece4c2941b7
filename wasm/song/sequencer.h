// A loaded song, as a producer.

#ifndef KT_SONG_SEQUENCER_H
#define KT_SONG_SEQUENCER_H

#include "song/track.h"

typedef struct {
  kt_producer producer;
  kt_timeline timeline;
  int64_t stated_frames; // -1 if the tracks decide
  double effort;         // 0 until it is asked for
  const float *fed[2];   // a ring that the tracks are added to, if fed_frames is not 0
  uint32_t fed_frames;
  float volume;
  kt_track *tracks;
  uint32_t track_count;
  bool held; // a live note that has not been released
  bool metered;
  bool started; // something has been read
  int64_t position;
  int64_t sought;                                  // the frame of the last seek
  uint32_t caught_up;                              // the tracks that are at `position` since then
  _Alignas(KT_ALIGNMENT) float block[2][KT_BLOCK]; // the one that holds `position`
} kt_sequencer;

void kt_sequencer_start(kt_sequencer *song);

// Sets the length and the loop, once the tracks are open.
void kt_measure_song(kt_sequencer *song);

#endif
