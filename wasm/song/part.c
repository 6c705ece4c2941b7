#include "song/part.h"

#include <string.h>

#include "core/maths.h"

// The row of the track as written that is played at `row`.
static int64_t written_row(const kt_part *part, int64_t row) {
  if (row < part->loop_end)
    return row;
  if (row - part->loop_end >= part->repeated_rows)
    return row - part->repeated_rows;
  return part->loop_start + (row - part->loop_end) % (part->loop_end - part->loop_start);
}

uint32_t kt_part_note(const kt_part *part, int64_t row) {
  uint64_t written = written_row(part, row);
  if (written / KT_PATTERN_ROWS >= part->step_count)
    return 0;
  uint32_t pattern = part->sequence[written / KT_PATTERN_ROWS] - 1U;
  if (pattern >= part->pattern_count)
    return 0;
  const uint8_t *cell =
      part->patterns + (size_t)2 * (pattern * KT_PATTERN_ROWS + written % KT_PATTERN_ROWS);
  return cell[1] ? KT_NOTE_OFF : cell[0];
}

// The part with its loop played fewer times, by a multiple of `stride`, but still for `least` rows.
static kt_part with_fewer_passes(const kt_part *part, int64_t least, int64_t stride) {
  kt_part shorter = *part;
  if (part->repeated_rows > least) {
    int64_t spare = part->repeated_rows - least;
    shorter.repeated_rows -= spare - spare % (stride * (part->loop_end - part->loop_start));
  }
  return shorter;
}

static int64_t rows_in(const kt_part *part) {
  return (int64_t)part->step_count * KT_PATTERN_ROWS + part->repeated_rows;
}

uint32_t kt_part_count_mod4(const kt_part *part, int64_t row) {
  // Four passes of the loop add nothing to the count.
  kt_part shorter =
      with_fewer_passes(part, kt_most(part->repeated_rows + part->loop_end - row, 0), 4);
  row = kt_least(row, rows_in(part)) - (part->repeated_rows - shorter.repeated_rows);
  uint32_t count = 0;
  while (row > 0)
    count += kt_is_pitch(kt_part_note(&shorter, --row));
  return count % 4;
}

uint32_t kt_part_polyphony(const kt_part *part, int64_t frames) {
  int64_t window = kt_divide_up(frames, part->row_frames);
  kt_part shorter = with_fewer_passes(part, window + part->loop_end, 1);
  uint32_t count = 0;
  uint32_t most = 0;
  for (int64_t row = 0; row < rows_in(&shorter); row++) {
    count += kt_is_pitch(kt_part_note(&shorter, row));
    count -= kt_is_pitch(kt_part_note(&shorter, row - window));
    most = count > most ? count : most;
  }
  return most;
}

uint32_t kt_part_pitches(const kt_part *part, bool used[KT_NOTE_OFF]) {
  memset(used, 0, KT_NOTE_OFF);
  kt_part once = *part;
  once.repeated_rows = 0;
  uint32_t count = 0;
  for (int64_t row = 0; row < rows_in(&once); row++) {
    uint32_t note = kt_part_note(&once, row);
    if (kt_is_pitch(note) && !used[note]) {
      used[note] = true;
      count++;
    }
  }
  return count;
}

static bool event_in_row(const kt_part *part, int64_t row, kt_event *event) {
  event->frame = row * part->row_frames;
  event->note = written_row(part, row) == part->closing_row ? KT_NOTE_OFF : kt_part_note(part, row);
  return event->note;
}

static bool closing_event(const kt_part *part, int64_t from, int64_t to, kt_event *event) {
  *event = (kt_event){part->end, KT_NOTE_OFF};
  return from <= part->end && part->end < to;
}

bool kt_part_next(const kt_part *part, int64_t from, int64_t to, kt_event *event) {
  int64_t last = kt_least(to, part->end);
  int64_t row = kt_divide_up(kt_most(from, 0), part->row_frames);
  for (; row * part->row_frames < last && row <= rows_in(part); row++) {
    if (event_in_row(part, row, event))
      return true;
  }
  return closing_event(part, from, to, event);
}

bool kt_part_previous(const kt_part *part, int64_t from, int64_t to, kt_event *event) {
  if (closing_event(part, from, to, event))
    return true;
  int64_t row = kt_divide_up(kt_most(kt_least(to, part->end), 0), part->row_frames) - 1;
  for (row = kt_least(row, rows_in(part)); row >= 0 && row * part->row_frames >= from; row--) {
    if (event_in_row(part, row, event))
      return true;
  }
  return false;
}
