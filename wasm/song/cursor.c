#include "song/cursor.h"

#include "core/maths.h"

static void read_event(const kt_part *part, const kt_place *place, int64_t frame, kt_event *event) {
  const kt_mark *mark = kt_mark_at(part->staff, place);
  *event = (kt_event){frame, mark->type, mark->column, mark->number, mark->value, 0};
  if (mark->over)
    event->frames = kt_place_frame(part->staff, place, mark->over) - frame;
  if (!part->kit.written)
    return;
  if (mark->type == KT_NOTE_ON) {
    event->type = kt_plays(part, mark) ? KT_NOTE_ON : KT_NOTE_YIELD;
    event->number = part->kit.played;
  }
  if (mark->type == KT_NOTE_ON || mark->type == KT_NOTE_VOLUME)
    event->value *= part->kit.volume;
}

bool kt_last_event(const kt_part *part, int64_t before, uint64_t keys, kt_event *event) {
  kt_place place = kt_place_at(part->staff, before);
  if (!kt_go_back(part, &place, keys))
    return false;
  read_event(part, &place, kt_place_frame(part->staff, &place, 0), event);
  return true;
}

void kt_seek_cursor(kt_cursor *cursor, const kt_part *part, int64_t frame) {
  *cursor = (kt_cursor){.part = part, .place = kt_place_at(part->staff, frame)};
  cursor->frame = kt_settle(part->staff, &cursor->place);
  cursor->from = frame;
  cursor->knobs = (1U << part->knob_count) - 1;
}

void kt_seek_gated_cursor(kt_cursor *cursor, const kt_part *part, int64_t frame, int64_t most) {
  int64_t from = frame;
  uint32_t held = 0;
  for (uint32_t rest = frame > part->staff->end ? 0 : part->columns; rest; rest &= rest - 1) {
    uint32_t column = rest & -rest;
    kt_event last;
    if (kt_last_event(part, frame, KT_NOTE_KEYS(column) | KT_OFF_KEYS(column), &last) &&
        last.type == KT_NOTE_ON) {
      from = kt_least(from, kt_most(last.frame, frame - most));
      held |= last.frame < frame - most ? column : 0;
    }
  }
  kt_seek_cursor(cursor, part, from);
  cursor->held = held;
  cursor->is_gated = true;
  cursor->has_closed = from > part->staff->end;
}

static bool recall_event(kt_cursor *cursor, kt_event *event) {
  while (cursor->knobs || cursor->held) {
    uint32_t *rest = cursor->knobs ? &cursor->knobs : &cursor->held;
    uint32_t index = __builtin_ctz(*rest);
    uint64_t key = cursor->knobs ? KT_KNOB_KEY(index) : KT_NOTE_KEYS(1U << index);
    *rest &= *rest - 1;
    if (kt_last_event(cursor->part, cursor->from, key, event)) {
      event->frame = cursor->from;
      return true;
    }
  }
  return false;
}

// Whether a mark may mean something to the part: those of columns where it never plays do not.
static bool concerns_part(const kt_cursor *cursor, const kt_mark *mark) {
  if (mark->type == KT_CLOSE)
    return cursor->is_gated;
  return mark->type >= KT_CHANGE || cursor->part->columns >> mark->column & 1;
}

bool kt_next_event(kt_cursor *cursor, int64_t before, kt_event *event) {
  const kt_staff *staff = cursor->part->staff;
  if (cursor->from < before && recall_event(cursor, event))
    return true;
  while (cursor->frame < (cursor->is_gated ? kt_least(before, staff->end) : before)) {
    bool is_wanted = concerns_part(cursor, kt_mark_at(staff, &cursor->place));
    if (is_wanted)
      read_event(cursor->part, &cursor->place, cursor->frame, event);
    cursor->place.index++;
    cursor->frame = kt_settle(staff, &cursor->place);
    if (is_wanted)
      return true;
  }
  if (!cursor->is_gated || cursor->has_closed || staff->end >= before)
    return false;
  *event = (kt_event){.frame = staff->end, .type = KT_CLOSE};
  return cursor->has_closed = true;
}
