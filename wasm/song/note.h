// What the engines keep of a note that sounds, and how events move it.

#ifndef KT_SONG_NOTE_H
#define KT_SONG_NOTE_H

#include "song/cursor.h"

// A value on its way to another.
typedef struct {
  int64_t start, frames;
  float from, to;
} kt_tween;

static inline kt_tween kt_steady(float value) { return (kt_tween){0, 0, value, value}; }

static inline bool kt_tween_moves(const kt_tween *tween, int64_t frame) {
  return frame < tween->start + tween->frames;
}

static inline float kt_tween_at(const kt_tween *tween, int64_t frame) {
  if (!tween->frames || !kt_tween_moves(tween, frame))
    return tween->to;
  float share = frame > tween->start ? (float)(frame - tween->start) / (float)tween->frames : 0;
  return tween->from + (tween->to - tween->from) * share;
}

// It starts from where it was going, and not from where it is, so that a seek need not look far.
static inline void kt_steer_tween(kt_tween *tween, const kt_event *event) {
  *tween = (kt_tween){event->frame, event->frames, tween->to, event->value};
}

// Multiplies samples, the first of which is at `frame`.
void kt_apply_tween(const kt_tween *tween, int64_t frame, float *samples, uint32_t count);

void kt_add_samples(float *to, const float *from, uint32_t count, float gain);

typedef struct {
  int64_t start;
  int64_t off; // the frame of its column's first note-off since, or KT_ENDLESS
  uint32_t number, column;
  bool is_latest; // in its column
  kt_tween volume, slide;
} kt_note;

static inline kt_note kt_start_note(const kt_event *event) {
  return (kt_note){event->frame,  KT_ENDLESS, event->number,
                   event->column, true,       kt_steady(event->value),
                   kt_steady(0)};
}

// Every note that sounds is to be given every later event. A tween does not know its past, so what
// comes before a KT_NOTE_VOLUME or a KT_NOTE_SLIDE must have been mixed first.
void kt_steer_note(kt_note *note, const kt_event *event);

#endif
