#include "song/survey.h"

#include "core/maths.h"
#include "song/cursor.h"

enum {
  // A track with more events is surveyed by whole steps, and a short loop by this many passes.
  MOST_SURVEYED_EVENTS = 8192,
  MOST_SURVEYED_PASSES = 4,
  MOST_COUNTED_MARKS = 16384, // in a track with more, every mark counts as a note
  KNOWN_COUNTS = 1021,
};

static uint32_t count_in_pattern(const kt_part *part, uint32_t columns, const kt_pattern *pattern,
                                 uint32_t marks) {
  if (part->staff->marks > MOST_COUNTED_MARKS)
    return marks;
  uint32_t count = 0;
  for (uint32_t i = 0; i < marks; i++)
    count += kt_plays(part, &pattern->marks[i]) & columns >> pattern->marks[i].column;
  return count;
}

// The notes before a step's first marks, in the song as it is written.
static int64_t count_written(const kt_part *part, uint32_t columns, uint32_t step, uint32_t marks) {
  const kt_staff *staff = part->staff;
  struct {
    uint32_t key, count; // the key stands for a pattern and the rows that are played of it
  } known[KNOWN_COUNTS] = {0};
  int64_t count = count_in_pattern(part, columns, kt_pattern_at(staff, step), marks);
  for (uint32_t end = kt_step_start(staff->timeline, step), start; step--; end = start) {
    const kt_pattern *pattern = kt_pattern_at(staff, step);
    start = kt_step_start(staff->timeline, step);
    uint32_t key = (end - start) * (KT_MAX_PATTERNS + 1) + staff->sequence[step];
    uint32_t slot = key % KNOWN_COUNTS;
    if (known[slot].key != key) {
      known[slot].key = key;
      known[slot].count =
          count_in_pattern(part, columns, pattern, kt_marks_before(staff, step, end));
    }
    count += known[slot].count;
  }
  return count;
}

static int64_t count_before_row(const kt_part *part, uint32_t columns, uint32_t row) {
  uint32_t step = kt_least(kt_step_at(part->staff->timeline, row), part->staff->step_count);
  return count_written(part, columns, step, kt_marks_before(part->staff, step, row));
}

static int64_t count_in_loop(const kt_part *part, uint32_t columns) {
  const kt_timeline *timeline = part->staff->timeline;
  return count_before_row(part, columns, timeline->loop_end) -
         count_before_row(part, columns, timeline->loop_start);
}

int64_t kt_count_notes(const kt_part *part, uint32_t columns, int64_t before) {
  kt_place place = kt_place_at(part->staff, before);
  int64_t count = count_written(part, columns, place.step, place.index);
  if (!place.pass)
    return count;
  return count + place.pass * count_in_loop(part, columns);
}

// A note, or all that is left of a step.
typedef struct {
  kt_place next;
  int64_t first, last; // frames; KT_ENDLESS after the end
  uint32_t notes;
} note_group;

static void take_group(const kt_part *part, const kt_staff *staff, note_group *group) {
  kt_place *place = &group->next;
  for (group->notes = 0; !group->notes; place->index++) {
    group->first = group->last = kt_settle(staff, place);
    if (group->first >= KT_ENDLESS)
      return;
    group->notes = kt_plays(part, kt_mark_at(staff, place));
    if (staff->events > MOST_SURVEYED_EVENTS) {
      group->notes = kt_pattern_at(staff, place->step)->count - place->index;
      place->index += group->notes - 1;
      group->last = kt_place_frame(staff, place, 0);
    }
  }
}

uint32_t kt_polyphony(const kt_part *part, int64_t frames) {
  // Further passes of the loop have no stretch of that length that these have not.
  kt_staff staff = *part->staff;
  int64_t passes =
      staff.passes > 1 ? kt_least(staff.passes, frames / staff.timeline->loop_frames + 2) : 1;
  staff.passes = kt_least(passes, MOST_SURVEYED_PASSES);
  note_group head = {0};
  note_group tail = {0};
  int64_t most = 0;
  take_group(part, &staff, &tail);
  for (int64_t notes = 0; take_group(part, &staff, &head), head.first < KT_ENDLESS;) {
    for (notes += head.notes; notes > head.notes && head.first - tail.last >= frames;
         take_group(part, &staff, &tail))
      notes -= tail.notes;
    most = kt_most(most, notes);
  }
  if (passes > staff.passes)
    most += (passes - staff.passes) * count_in_loop(part, KT_ALL_COLUMNS);
  return kt_least(most, INT32_MAX);
}
