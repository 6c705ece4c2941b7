// How an instrument reads its part. A cursor is plain data, so a copy of one can look ahead.
//
//   kt_seek_cursor(&self->cursor, part, frame);
//   ...
//   for (kt_event event; kt_next_event(&self->cursor, now + KT_BLOCK, &event);)
//     switch (event.type) ...

#ifndef KT_SONG_CURSOR_H
#define KT_SONG_CURSOR_H

#include "song/place.h"

typedef struct {
  int64_t frame;
  uint32_t type; // a kt_event_type, which says what `number` and `value` are
  uint32_t column, number;
  float value;
  int64_t frames; // that it takes to reach the value
} kt_event;

typedef struct {
  const kt_part *part;
  kt_place place;
  int64_t frame; // of the mark at that place
  int64_t from;  // where it was put
  // What is yet to be recalled from before there: a bit for each knob and each column.
  uint32_t knobs, held;
  bool is_gated, has_closed;
} kt_cursor;

// Puts a cursor before the events of a frame. It first recalls the latest KT_CHANGE of each knob,
// as of that frame, so an instrument that seeks has only to go back to its own values.
void kt_seek_cursor(kt_cursor *cursor, const kt_part *part, int64_t frame);

// The same for an engine with a gate, whose cursor also gives KT_CLOSE, and nothing after the last.
// That of a live note comes on its release, KT_BLOCK frames after the last block that was mixed.
// The cursor goes back to the earliest note that is held at `frame`, but by `most` frames at most:
// notes from before that are in `held`, and are recalled like the knobs.
void kt_seek_gated_cursor(kt_cursor *cursor, const kt_part *part, int64_t frame, int64_t most);

// Takes the next event, if it comes before a frame. An instrument ignores types that are not for
// it.
bool kt_next_event(kt_cursor *cursor, int64_t before, kt_event *event);

// The same, but leaves it there.
static inline bool kt_peek_event(const kt_cursor *cursor, int64_t before, kt_event *event) {
  kt_cursor ahead = *cursor;
  return kt_next_event(&ahead, before, event);
}

// Finds the last event before a frame that has one of the keys (part.h).
bool kt_last_event(const kt_part *part, int64_t before, uint64_t keys, kt_event *event);

// Whether an event ends the note that a column holds, in an engine with a gate.
static inline bool kt_releases(const kt_event *event, uint32_t column) {
  uint32_t type = event->type;
  return type == KT_CLOSE || (event->column == column &&
                              (type == KT_NOTE_ON || type == KT_NOTE_OFF || type == KT_NOTE_YIELD));
}

#endif
