#include "song/survey.h"

#include "core/maths.h"
#include "song/cursor.h"

static uint32_t count_in_pattern(const kt_part *part, uint32_t columns, const kt_pattern *pattern,
                                 uint32_t marks) {
  if (!KT_FULL_CORE)
    return marks;
  uint32_t count = 0;
  for (uint32_t i = 0; i < marks; i++)
    count += kt_plays(part, &pattern->marks[i]) & columns >> pattern->marks[i].column;
  return count;
}

// The notes before a step's first marks, in the song as it is written.
static int64_t count_written(const kt_part *part, uint32_t columns, uint32_t step, uint32_t marks) {
  const kt_staff *staff = part->staff;
  uint32_t known[KT_MAX_PATTERNS + 1] = {0}; // for each whole pattern, its count plus 1
  int64_t count = count_in_pattern(part, columns, kt_pattern_at(staff, step), marks);
  while (step--) {
    const kt_pattern *pattern = kt_pattern_at(staff, step);
    if (!KT_FULL_CORE) {
      count += pattern->count;
    } else if (step < staff->timeline->listed_steps) {
      count += count_in_pattern(part, columns, pattern, kt_marks_before(staff, step, UINT32_MAX));
    } else {
      uint32_t *whole = &known[pattern - staff->patterns];
      *whole = *whole ? *whole : count_in_pattern(part, columns, pattern, pattern->count) + 1;
      count += *whole - 1;
    }
  }
  return count;
}

static int64_t count_before_row(const kt_part *part, uint32_t columns, uint32_t row) {
  uint32_t step = kt_least(kt_step_at(part->staff->timeline, row), part->staff->step_count);
  return count_written(part, columns, step, kt_marks_before(part->staff, step, row));
}

int64_t kt_count_notes(const kt_part *part, uint32_t columns, int64_t before) {
  const kt_timeline *timeline = part->staff->timeline;
  kt_place place = kt_place_at(part->staff, before);
  int64_t count = count_written(part, columns, place.step, place.index);
  if (!place.pass)
    return count;
  return count + place.pass * (count_before_row(part, columns, timeline->loop_end) -
                               count_before_row(part, columns, timeline->loop_start));
}

// Moves to a place just after the next note, and returns that note's frame, or KT_ENDLESS.
static int64_t pass_note(const kt_part *part, const kt_staff *staff, kt_place *place) {
  for (;;) {
    int64_t frame = kt_settle(staff, place);
    if (frame >= KT_ENDLESS)
      return KT_ENDLESS;
    bool is_note = kt_plays(part, kt_mark_at(staff, place));
    place->index++;
    if (is_note)
      return frame;
  }
}

uint32_t kt_polyphony(const kt_part *part, int64_t frames) {
  // Further passes of the loop have no stretch of that length that these have not.
  kt_staff staff = *part->staff;
  if (staff.passes > 1)
    staff.passes = kt_least(staff.passes, frames / staff.timeline->loop_frames + 3);
  kt_place head = {0};
  kt_place tail = {0};
  int64_t oldest = pass_note(part, &staff, &tail);
  // The stretch between the two never needs to shrink, since only the longest counts.
  uint32_t most = 0;
  for (int64_t newest; (newest = pass_note(part, &staff, &head)) < KT_ENDLESS;) {
    if (newest - oldest < frames)
      most++;
    else
      oldest = pass_note(part, &staff, &tail);
  }
  return most;
}
