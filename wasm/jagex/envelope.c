#include "jagex/envelope.h"

#include "jagex/integers.h"

enum { JAGEX_FRACTION_BITS = 15 };

static int32_t jagex_position_at(const uint8_t *point) { return point[0] << 8 | point[1]; }

static int32_t jagex_level_at(const uint8_t *point) {
  return (point[2] << 8 | point[3]) << JAGEX_FRACTION_BITS;
}

static void jagex_next_line(jagex_envelope *envelope) {
  kt_bytes *points = &envelope->points;
  int32_t level = jagex_level_at(points->at);
  envelope->level = level;
  envelope->slope = 0;
  envelope->until = INT32_MAX;
  if (points->length == JAGEX_POINT_BYTES)
    return;

  points->at += JAGEX_POINT_BYTES;
  points->length -= JAGEX_POINT_BYTES;
  int32_t until = (int32_t)((int64_t)jagex_position_at(points->at) * envelope->frames >> 16);
  // A point that is already past still takes a frame.
  envelope->until = until > envelope->frame ? until : envelope->frame + 1;
  envelope->slope = (jagex_level_at(points->at) - level) / (envelope->until - envelope->frame);
}

void jagex_envelope_fill(jagex_envelope *envelope, int32_t *levels, int32_t count) {
  while (count) {
    if (envelope->frame == envelope->until)
      jagex_next_line(envelope);
    int32_t left = envelope->until - envelope->frame;
    int32_t run = left < count ? left : count;
    uint32_t slope = envelope->slope;
    kt_u32x4 line = envelope->level + slope * (kt_u32x4){0, 1, 2, 3};
    KT_UNROLL(4)
    for (int32_t i = 0; i < run; i += KT_LANES, line += KT_LANES * slope)
      jagex_store(levels + i, line >> JAGEX_FRACTION_BITS);
    envelope->level += slope * run;
    envelope->frame += run;
    levels += run;
    count -= run;
  }
}
