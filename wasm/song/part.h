// A part is the notes of one track, in the order in which they are played: with the song's loop
// written out. Rows and frames here are those of that written-out song, so they only ever grow.
// Instruments read their part themselves, as far ahead as they need to.

#ifndef KT_SONG_PART_H
#define KT_SONG_PART_H

#include "core/source.h"

enum {
  KT_PATTERN_ROWS = 32,
  KT_NOTE_OFF = 256, // notes are 1 to 255, and 0 is an empty row
};

// Note n is this many hertz times 2^((n - 128) / 12), in every engine.
#define KT_NOTE_128_HZ 172.265625

typedef struct {
  int64_t row_frames;
  int64_t loop_start, loop_end; // in rows
  int64_t repeated_rows;        // what the loop's further passes add
  int64_t closing_row;          // where the track, as written, runs out
  int64_t end;                  // the frame at which the part does, or KT_ENDLESS
  const uint8_t *sequence;
  const uint8_t *patterns; // two bytes for each row, low byte first
  uint32_t step_count, pattern_count;
  uint32_t track, track_count;
} kt_part;

typedef struct {
  int64_t frame;
  uint32_t note; // 1 to 255, or KT_NOTE_OFF
} kt_event;

static inline bool kt_is_pitch(uint32_t note) { return note && note < KT_NOTE_OFF; }

// The note in a row: 0, 1 to 255, or KT_NOTE_OFF.
uint32_t kt_part_note(const kt_part *part, int64_t row);

// How many notes come before a row, modulo 4.
uint32_t kt_part_count_mod4(const kt_part *part, int64_t row);

// For engines with a gate: finds the first event in the frames from `from` up to, but not
// including, `to`. There is at most one for a frame, so the next is found from event->frame + 1.
// Beside the written events there is a note-off where the track runs out. That of a live note is
// set on its release, to KT_BLOCK frames after the last block that was mixed.
bool kt_part_next(const kt_part *part, int64_t from, int64_t to, kt_event *event);

// Finds the last event in the same range.
bool kt_part_previous(const kt_part *part, int64_t from, int64_t to, kt_event *event);

// The most notes that start within any `frames` frames: the voices needed by notes of that length.
uint32_t kt_part_polyphony(const kt_part *part, int64_t frames);

// Sets used[n] for every note n of the part, and returns how many different ones there are.
uint32_t kt_part_pitches(const kt_part *part, bool used[KT_NOTE_OFF]);

#endif
