// Recordings of the notes that a part plays more than once, for engines in which such a note always
// sounds the same. A recording is made while its note plays, so nothing has to wait for it, and the
// samples are the same with it or without.

#ifndef KT_SONG_RECORDINGS_H
#define KT_SONG_RECORDINGS_H

#include "song/instrument.h"

// All that tells two notes apart. `frames` is 0 for one that is not to be recorded.
typedef struct {
  uint32_t note, frames;
  float volume;
} kt_note_key;

typedef struct {
  kt_note_key key;
  float *samples; // key.frames of each channel in turn
  uint32_t made;  // frames
  bool is_whole;  // the note has no more than those
} kt_recording;

typedef struct {
  // `cursor` has just given the note.
  kt_note_key (*key_of)(const kt_instrument *instrument, const kt_cursor *cursor,
                        const kt_event *note);
  const kt_instrument *instrument;
  kt_recording *list;
  uint32_t count;
} kt_recordings;

// Makes room for the notes that are repeated early in the part, as far as its share of memory goes.
// The first two members must be set.
bool kt_plan_recordings(kt_loader *loader, kt_recordings *self, const kt_part *part,
                        uint32_t channels);

// NULL if the note has none.
kt_recording *kt_recording_of(const kt_recordings *self, const kt_cursor *cursor,
                              const kt_event *note);

#endif
