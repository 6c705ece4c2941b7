// Line, XLine and Linen, and the units that end a voice.

#include "synthdef/unit.h"

enum { LINE_FROM, LINE_TO, LINE_SECONDS, LINE_DONE_ACTION };
enum { LINE_ADDS, LINE_MULTIPLIES };

typedef struct {
  double level, gain, step;
  float target;
  int32_t frames_left;
} line_state;

static void start_line(kt_unit *unit) {
  double from = kt_in(unit, LINE_FROM);
  double to = kt_in(unit, LINE_TO);
  int32_t frames = kt_most(kt_to_int(kt_in(unit, LINE_SECONDS) * kt_sample_rate(unit) + 0.5), 0);
  bool multiplies = unit->ugen->variant == LINE_MULTIPLIES;
  line_state *line = unit->state;
  // In scsynth, an XLine of no length is never done.
  *line = (line_state){.level = to, .gain = 1, .target = to, .frames_left = !multiplies};
  *unit->out = to;
  if (!frames)
    return;
  line->gain = multiplies ? kt_power(to / from, 1.0 / frames) : 1;
  line->step = multiplies ? 0 : (to - from) / frames;
  line->level = from * line->gain + line->step;
  line->frames_left = frames;
  *unit->out = multiplies ? from : line->level;
}

static void run_line(kt_unit *unit, int frames) {
  line_state *line = unit->state;
  int count = kt_least(frames, line->frames_left);
  double level = line->level;
  for (int i = 0; i < count; i++) {
    unit->out[i] = level;
    level = level * line->gain + line->step;
  }
  line->level = level;
  line->frames_left -= count;
  kt_fill(unit->out + count, frames - count, line->target);
  if (!count) {
    kt_sleep(unit);
  } else if (!line->frames_left) {
    unit->done = true;
    kt_done_action(unit, kt_in(unit, LINE_DONE_ACTION));
  }
}

#define KT_LINE(kind)                                                                              \
  {                                                                                                \
    .start = start_line, .run = run_line, .state = sizeof(line_state), .inputs = 4, .outputs = 1,  \
    .variant = (kind)                                                                              \
  }

const kt_ugen kt_Line = KT_LINE(LINE_ADDS);
const kt_ugen kt_XLine = KT_LINE(LINE_MULTIPLIES);

enum { LINEN_GATE, LINEN_ATTACK, LINEN_LEVEL, LINEN_RELEASE, LINEN_DONE_ACTION };

typedef struct {
  enum { LINEN_IDLE, LINEN_RISING, LINEN_HELD, LINEN_FALLING, LINEN_ENDING } stage;
  double level, step;
  int32_t frames_left;
  float gate;
} linen_state;

static void aim_linen(const kt_unit *unit, linen_state *linen, float target, float seconds) {
  linen->frames_left = kt_most(kt_to_int(seconds * kt_sample_rate(unit)), 1);
  linen->step = (target - linen->level) / linen->frames_left;
}

static float step_linen(kt_unit *unit, linen_state *linen, float gate) {
  if (kt_triggered(&linen->gate, gate)) {
    unit->done = false;
    linen->stage = LINEN_RISING;
    aim_linen(unit, linen, kt_in(unit, LINEN_LEVEL), kt_in(unit, LINEN_ATTACK));
  }
  float level = linen->stage == LINEN_IDLE || linen->stage == LINEN_ENDING ? 0 : linen->level;
  if (linen->stage == LINEN_RISING || linen->stage == LINEN_FALLING) {
    linen->level += linen->step;
    if (!--linen->frames_left)
      linen->stage++;
  } else if (linen->stage == LINEN_HELD && gate <= 0) {
    linen->stage = LINEN_FALLING;
    aim_linen(unit, linen, 0, gate <= -1 ? -gate - 1 : kt_in(unit, LINEN_RELEASE));
  } else if (linen->stage == LINEN_ENDING) {
    linen->stage = LINEN_IDLE;
    unit->done = true;
    kt_done_action(unit, kt_in(unit, LINEN_DONE_ACTION));
  } else {
    kt_sleep(unit);
  }
  return level;
}

static void run_linen(kt_unit *unit, int frames) {
  for (int i = 0; i < frames; i++)
    unit->out[i] = step_linen(unit, unit->state, kt_at(unit, LINEN_GATE, i));
}

static void start_linen(kt_unit *unit) {
  if (kt_in(unit, LINEN_GATE) <= -1)
    ((linen_state *)unit->state)->stage = LINEN_HELD;
  kt_advance(unit);
}

const kt_ugen kt_Linen = {.start = start_linen,
                          .run = run_linen,
                          .state = sizeof(linen_state),
                          .inputs = 5,
                          .outputs = 1};

static bool source_is_done(const kt_unit *unit) {
  return unit->in[0].origin && unit->in[0].origin->done;
}

static void run_done(kt_unit *unit, int frames) {
  kt_fill(unit->out, frames, source_is_done(unit));
}

// The variant is 1 for those that watch a done flag instead of a trigger.
static void run_free_self(kt_unit *unit, int frames) {
  bool watches = unit->ugen->variant;
  unit->voice->ended |= watches ? source_is_done(unit) : kt_in(unit, 0) > 0;
  if (unit->output_count)
    kt_fill(unit->out, frames, watches ? kt_in(unit, 0) : 0);
}

const kt_ugen kt_Done = {.run = run_done, .inputs = 1, .outputs = 1};
const kt_ugen kt_FreeSelf = {.run = run_free_self, .inputs = 1};
const kt_ugen kt_PauseSelf = {.run = run_free_self, .inputs = 1};
const kt_ugen kt_FreeSelfWhenDone = {.run = run_free_self, .inputs = 1, .variant = 1};
const kt_ugen kt_PauseSelfWhenDone = {.run = run_free_self, .inputs = 1, .variant = 1};
