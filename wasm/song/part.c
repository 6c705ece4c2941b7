#include "song/part.h"

#include "core/maths.h"

uint64_t kt_mark_keys(const kt_part *part, const kt_mark *mark) {
  uint32_t column = 1U << mark->column;
  switch (mark->type) {
  case KT_NOTE_ON:
    return kt_plays(part, mark) ? KT_NOTE_KEYS(column) : KT_OFF_KEYS(column);
  case KT_NOTE_OFF:
    return KT_OFF_KEYS(column);
  case KT_CLOSE:
    return KT_OFF_KEYS(KT_ALL_COLUMNS);
  case KT_TRACK_VOLUME:
  case KT_TRACK_PAN:
    return KT_FADER_KEY(mark->type);
  default:
    for (uint32_t i = 0; mark->type == KT_CHANGE && i < part->knob_count; i++) {
      if (part->knobs[i].number == mark->number)
        return KT_KNOB_KEY(i);
    }
    return 0;
  }
}

void kt_gather_notes(kt_part *part, const kt_pattern *pattern) {
  for (uint32_t i = 0; i < pattern->count; i++) {
    const kt_mark *mark = &pattern->marks[i];
    if (!kt_plays(part, mark))
      continue;
    uint32_t *word = &part->pitches[mark->number / 32];
    part->pitch_count += ~*word >> mark->number % 32 & 1;
    *word |= 1U << mark->number % 32;
    uint32_t note = part->kit.written ? part->kit.played : mark->number;
    part->columns |= 1U << mark->column;
    part->lowest = part->lowest ? kt_least(part->lowest, note) : note;
    part->highest = kt_most(part->highest, note);
  }
}
