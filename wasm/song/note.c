#include "song/note.h"

#include "core/maths.h"
#include "core/simd.h"

void kt_apply_tween(const kt_tween *tween, int64_t frame, float *samples, uint32_t count) {
  uint32_t moving = kt_least(kt_most(tween->start + tween->frames - frame, 0), count);
  for (uint32_t i = 0; i < moving; i++)
    samples[i] *= kt_tween_at(tween, frame + i);
  float steady = tween->to;
  for (uint32_t i = steady == 1 ? count : moving; i < count; i++)
    samples[i] *= steady;
}

void kt_add_samples(float *to, const float *from, uint32_t count, float gain) {
  enum { STRIDE = 4 * KT_LANES };
  for (; count >= STRIDE; count -= STRIDE, to += STRIDE, from += STRIDE) {
    KT_UNROLL(4)
    for (int i = 0; i < STRIDE; i += KT_LANES)
      kt_store(to + i, kt_load(to + i) + kt_load(from + i) * gain);
  }
  KT_PLAIN_LOOP
  for (uint32_t i = 0; i < count; i++)
    to[i] += from[i] * gain;
}

void kt_steer_note(kt_note *note, const kt_event *event) {
  if (event->column != note->column && event->type != KT_CLOSE)
    return;
  if (event->type == KT_NOTE_OFF || event->type == KT_CLOSE)
    note->off = kt_least(note->off, event->frame);
  else if (event->type == KT_NOTE_ON || event->type == KT_NOTE_YIELD)
    note->is_latest = false;
  else if (event->type == KT_NOTE_VOLUME && note->is_latest)
    kt_steer_tween(&note->volume, event);
  else if (event->type == KT_NOTE_SLIDE && note->is_latest)
    kt_steer_tween(&note->slide, event);
}
