// Keeps computed notes, and computes them ahead of the music.
//
// A note's mono signal depends only on its key (reader.h), so most notes of a song have been heard
// before. A scout reads ahead through the part and gathers four that have not into a batch. That
// batch is computed in even slices until its first note is due, so no block of a stream has much
// more to do than the others.

#ifndef KT_SONANT_CACHE_H
#define KT_SONANT_CACHE_H

#include "sonant/notes.h"
#include "sonant/reader.h"

typedef struct {
  sonant_key key;
  int64_t busy_until; // the end of the last gathered note that uses it
} sonant_slot;

typedef struct {
  sonant_batch batch;
  bool batch_started;
  int64_t batch_due;
  int64_t batch_goal; // when it is meant to be done: earlier, if a chord's other notes may follow
  sonant_patch patch; // the batch's
  double variant;
  const kt_part *part;
  int32_t note_frames; // of the longest

  sonant_slot *slots;
  float *samples;
  uint32_t slot_count, slots_used, slot_frames;

  sonant_reader scout;
  bool is_waiting; // the scout's last note has yet to be given a slot
  kt_event note;
  sonant_key key;
} sonant_cache;

bool sonant_cache_open(sonant_cache *cache, kt_loader *loader, const sonant_patch *patch,
                       const kt_part *part, int32_t note_frames, uint32_t polyphony);

// Gathers anew from where a reader is.
void sonant_cache_seek(sonant_cache *cache, const sonant_reader *reader);

// Does a slice of what must be done before the block at `now`. Returns false if there was nothing.
bool sonant_cache_prepare(sonant_cache *cache, int64_t now);

// Completes the notes that start by the end of the block at `now`, and does a share of the next.
void sonant_cache_advance(sonant_cache *cache, int64_t now);

// The samples of one of those notes, with a block of silence on each side.
const float *sonant_cache_find(const sonant_cache *cache, const sonant_key *key);

#endif
