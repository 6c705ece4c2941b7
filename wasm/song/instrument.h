// What the sequencer asks of the engines: an instrument plays a part, and an effect changes a
// track's sound. Both are stereo at KT_SONG_RATE and work in blocks of KT_BLOCK frames that start
// at multiples of KT_BLOCK. Like a producer, each is the first member of its engine's state.
//
// A note starts on its own frame. In an engine with a gate, its column's next note or note-off
// releases it, and it rings out beside what follows. A note of fixed length rings on under later
// notes, and a note-off fades out all that sound in its column.

#ifndef KT_SONG_INSTRUMENT_H
#define KT_SONG_INSTRUMENT_H

#include "song/note.h"
#include "song/survey.h"

enum {
  KT_SONG_RATE = 44100,
  KT_BLOCK = 512,
  KT_MAX_NOTE_FRAMES = 60 * KT_SONG_RATE,
};

typedef struct kt_instrument kt_instrument;
struct kt_instrument {
  int64_t tail; // frames that it sounds on after its part's end

  uint32_t effort; // for a frame of one note, as KT_GET_EFFORT; 0 for adding up samples

  // As a producer's. It may be NULL.
  bool (*open_more)(kt_instrument *self, kt_loader *loader);

  // Forgets everything, and returns the frame from which it must be mixed to sound right at
  // `frame`: a multiple of KT_BLOCK, from 0 to `frame`. The sequencer calls this before the first
  // mix.
  int64_t (*seek)(kt_instrument *self, int64_t frame);

  // As a producer's. It may be NULL.
  bool (*prepare)(kt_instrument *self);

  // Adds the block that starts at frame `now` to the two aligned arrays.
  void (*mix)(kt_instrument *self, int64_t now, float *left, float *right);

  // The same, with a gain for each side, which saves the track a pass. It may be NULL.
  void (*mix_at)(kt_instrument *self, int64_t now, float *left, float *right, const float gains[2]);
};

typedef struct kt_effect kt_effect;
struct kt_effect {
  int64_t tail; // frames that it sounds on after its input stops
  void (*reset)(kt_effect *self);
  void (*process)(kt_effect *self, float *left, float *right); // one block, in place
  uint32_t effort;
};

// The start of the block that holds `frame`, or 0 for a frame before the song.
static inline int64_t kt_block_start(int64_t frame) {
  return frame > 0 ? frame / KT_BLOCK * KT_BLOCK : 0;
}

#endif
