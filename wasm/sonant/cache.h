// Keeps computed notes, and computes them ahead of the music.
//
// A note's mono signal depends only on its pitch, on where the LFO stands at its start and on its
// noise, so most notes of a song have been heard before. A planner reads ahead through the part and
// gathers four that have not into a batch. That batch is computed in even slices until its first
// note is due, so no block of a stream has much more to do than the others.

#ifndef KT_SONANT_CACHE_H
#define KT_SONANT_CACHE_H

#include "sonant/notes.h"

typedef struct {
  int64_t key;
  int64_t busy_until; // the end of the last planned note that uses it
} sonant_slot;

typedef struct {
  sonant_batch batch;
  bool batch_started;
  int64_t batch_due;
  const kt_part *part;
  int32_t note_frames;
  int64_t lfo_rows;    // notes so many rows apart meet the same LFO
  uint32_t pitch_mask; // 0 if the pitch makes no difference
  uint32_t take_mask;  // 3 if there is noise: four notes in a row have four different takes of it

  sonant_slot *slots;
  float *samples;
  uint32_t slot_count, slots_used, slot_frames;

  int64_t planned_row;
  uint32_t planned_notes;
} sonant_cache;

bool sonant_cache_open(sonant_cache *cache, kt_loader *loader, const sonant_patch *patch,
                       const kt_part *part, uint32_t polyphony);

// Plans anew from a row, which has `notes_before` notes before it.
void sonant_cache_seek(sonant_cache *cache, int64_t row, uint32_t notes_before);

// Does a slice of what must be done before the block at `now`. Returns false if there was nothing.
bool sonant_cache_prepare(sonant_cache *cache, int64_t now);

// Completes the notes that start by the end of the block at `now`, and does a share of the next.
void sonant_cache_advance(sonant_cache *cache, int64_t now);

// The samples of one of those notes, with a block of silence on each side.
const float *sonant_cache_find(const sonant_cache *cache, int64_t row, uint32_t notes_before);

#endif
