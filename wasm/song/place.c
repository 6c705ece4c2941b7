#include "song/place.h"

#include "core/maths.h"

// The marks that come before both a row and a frame of the song as it is written.
static uint32_t marks_before_both(const kt_staff *staff, uint32_t step, uint32_t row,
                                  int64_t frame) {
  const kt_timeline *timeline = staff->timeline;
  const kt_pattern *pattern = kt_pattern_at(staff, step);
  double start = kt_step_start(timeline, step);
  double end = (double)kt_least(row, kt_step_start(timeline, step + 1));
  uint32_t low = 0;
  for (uint32_t high = pattern->count; low < high;) {
    uint32_t middle = (low + high) / 2;
    double at = start + pattern->marks[middle].row;
    if (at < end && (frame == KT_ENDLESS || kt_row_frame(timeline, at) < frame))
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

uint32_t kt_marks_before(const kt_staff *staff, uint32_t step, uint32_t row) {
  return marks_before_both(staff, step, row, KT_ENDLESS);
}

kt_place kt_place_at(const kt_staff *staff, int64_t frame) {
  const kt_timeline *timeline = staff->timeline;
  // A mark that is rounded onto a step's first frame may belong to the step or the pass before.
  kt_place place = {0};
  if (staff->passes > 1 && frame > timeline->loop_frame)
    place.pass =
        kt_least((frame - 1 - timeline->loop_frame) / timeline->loop_frames, staff->passes - 1);
  frame -= place.pass * timeline->loop_frames;
  for (uint32_t stride = KT_MAX_STEPS; stride; stride /= 2) {
    uint32_t step = place.step + stride;
    if (step <= staff->step_count && kt_row_frame(timeline, kt_step_start(timeline, step)) < frame)
      place.step = step;
  }
  place.index = marks_before_both(staff, place.step, UINT32_MAX, frame);
  return place;
}

int64_t kt_place_frame(const kt_staff *staff, const kt_place *place, double later) {
  const kt_timeline *timeline = staff->timeline;
  double row = (double)kt_step_start(timeline, place->step) + kt_mark_at(staff, place)->row;
  return kt_row_frame(timeline, row + later) + place->pass * timeline->loop_frames;
}

int64_t kt_settle(const kt_staff *staff, kt_place *place) {
  const kt_timeline *timeline = staff->timeline;
  for (bool has_looped = false;;) {
    uint32_t step_end = kt_step_start(timeline, place->step + 1);
    bool is_last_step = place->step == staff->step_count;
    bool loops =
        place->pass + 1 < staff->passes && (is_last_step || step_end >= timeline->loop_end);
    uint32_t end = loops ? kt_least(step_end, timeline->loop_end) : step_end;
    if (place->index < kt_pattern_at(staff, place->step)->count &&
        (double)kt_step_start(timeline, place->step) + kt_mark_at(staff, place)->row < end)
      return kt_place_frame(staff, place, 0);

    if (loops) {
      // If a whole pass has no mark, neither have the others.
      *place = (kt_place){has_looped ? staff->passes - 1 : place->pass + 1, timeline->loop_step,
                          kt_marks_before(staff, timeline->loop_step, timeline->loop_start)};
      has_looped = true;
    } else if (is_last_step) {
      return KT_ENDLESS;
    } else {
      place->step++;
      place->index = 0;
    }
  }
}

bool kt_go_back(const kt_part *part, kt_place *place, uint64_t keys) {
  const kt_staff *staff = part->staff;
  const kt_timeline *timeline = staff->timeline;
  // To a kit's instrument, the notes of the others are note-offs.
  uint64_t pattern_keys = keys | (keys >> KT_MAX_COLUMNS & KT_ALL_COLUMNS);
  for (bool has_looped = false; staff->keys & pattern_keys;) {
    bool starts_pass = place->pass && place->step == timeline->loop_step;
    if (kt_pattern_at(staff, place->step)->keys & pattern_keys) {
      uint32_t first = starts_pass ? kt_marks_before(staff, place->step, timeline->loop_start) : 0;
      while (place->index > first) {
        place->index--;
        if (kt_mark_keys(part, kt_mark_at(staff, place)) & keys)
          return true;
      }
    }

    uint32_t end = UINT32_MAX;
    if (starts_pass) {
      end = timeline->loop_end;
      place->pass = has_looped ? 0 : place->pass - 1;
      place->step = kt_least(kt_step_at(timeline, end - 1), staff->step_count);
      has_looped = true;
    } else if (!place->step--) {
      return false;
    }
    bool has_keys = kt_pattern_at(staff, place->step)->keys & pattern_keys;
    place->index = has_keys ? kt_marks_before(staff, place->step, end) : 0;
  }
  return false;
}
