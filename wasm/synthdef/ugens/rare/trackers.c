// Units that keep track of a signal: its extremes, its changes and its period.

#include "synthdef/ugens/rare/steps.h"

typedef struct {
  float before[2]; // the first two inputs, a frame ago
  float level;
  float other; // what else the unit holds
  double frames;
} tracker_state;

static void start_tracker(kt_unit *unit) {
  tracker_state *tracker = unit->state;
  *unit->out = tracker->level = tracker->other = tracker->before[0] = kt_in(unit, 0);
}

enum { HOLDS_GREATEST, HOLDS_LEAST, HOLDS_PEAK };

// The extreme since a trigger, which takes effect after its frame, or after its block if it is
// slower than the signal. At control rate, Peak looks at every frame of an audio wire.
static void run_extreme(kt_unit *unit, int frames) {
  tracker_state *tracker = unit->state;
  int kind = unit->ugen->variant;
  int steps = kind == HOLDS_PEAK && !kt_is_audio(unit) ? unit->in[0].mask + 1 : frames;
  for (int i = 0; i < steps; i++) {
    float x = kind == HOLDS_PEAK ? __builtin_fabsf(kt_at(unit, 0, i)) : kt_at(unit, 0, i);
    if (kind == HOLDS_LEAST ? x < tracker->level : x > tracker->level)
      tracker->level = x;
    unit->out[i & (frames - 1)] = tracker->level;
    if ((kt_varies(unit, 1) || i == steps - 1) &&
        kt_triggered(&tracker->before[1], kt_at(unit, 1, i)))
      tracker->level = x;
  }
}

static float step_PeakFollower(kt_unit *unit, const float *in) {
  float *level = &((tracker_state *)unit->state)->level;
  float x = __builtin_fabsf(in[0]);
  return *level = x >= *level ? x : x + kt_flush(in[1] * (*level - x));
}

static float step_LastValue(kt_unit *unit, const float *in) {
  tracker_state *tracker = unit->state;
  if (__builtin_fabsf(in[0] - tracker->other) >= in[1]) {
    tracker->level = tracker->other;
    tracker->other = in[0];
  }
  return tracker->level;
}

// The variant is 1 for LeastChange. In a tie, the last choice stands.
static float choose_by_change(kt_unit *unit, const float *in) {
  tracker_state *tracker = unit->state;
  float lead =
      __builtin_fabsf(in[0] - tracker->before[0]) - __builtin_fabsf(in[1] - tracker->before[1]);
  memcpy(tracker->before, in, sizeof tracker->before);
  if (lead != 0)
    tracker->other = (lead < 0) != unit->ugen->variant;
  return in[tracker->other != 0];
}

static void run_change_chooser(kt_unit *unit, int frames) {
  kt_run_steps(unit, frames, choose_by_change, 2);
}

static float step_Slope(kt_unit *unit, const float *in) {
  tracker_state *tracker = unit->state;
  float rise = unit->voice->block < 0 ? 0 : in[0] - tracker->level;
  tracker->level = in[0];
  return rise * kt_sample_rate(unit);
}

// Timer and ZeroCrossing (variant 1) time a signal's rises through zero, to a part of a frame.
static float time_crossings(kt_unit *unit, const float *in) {
  tracker_state *tracker = unit->state;
  bool gives_hertz = unit->ugen->variant;
  float before = tracker->before[0];
  tracker->frames++;
  if (kt_triggered(tracker->before, in[0]) && (!gives_hertz || tracker->frames > 4)) {
    float part = before / (before - in[0]);
    double seconds = (tracker->frames + part - tracker->other) * kt_sample_seconds(unit);
    tracker->level = gives_hertz ? 1 / seconds : seconds;
    tracker->other = part;
    tracker->frames = 0;
  }
  return tracker->level;
}

static void run_timer(kt_unit *unit, int frames) { kt_run_steps(unit, frames, time_crossings, 1); }

static void start_timer(kt_unit *unit) {
  ((tracker_state *)unit->state)->before[0] = kt_in(unit, 0);
}

#define KT_TRACKER(input_count) .state = sizeof(tracker_state), .inputs = (input_count)

#define KT_EXTREME(kind)                                                                           \
  { KT_TRACKER(2), .start = start_tracker, .run = run_extreme, .outputs = 1, .variant = (kind) }

const kt_ugen kt_RunningMax = KT_EXTREME(HOLDS_GREATEST);
const kt_ugen kt_RunningMin = KT_EXTREME(HOLDS_LEAST);
const kt_ugen kt_Peak = KT_EXTREME(HOLDS_PEAK);
KT_STEPPED(LastValue, 1, KT_TRACKER(2), .start = start_tracker);
KT_STEPPED(Slope, 1, KT_TRACKER(1));
KT_STEPPED(PeakFollower, 1, KT_TRACKER(2), .start = start_tracker);
const kt_ugen kt_MostChange = {KT_TRACKER(2), .run = run_change_chooser, .outputs = 1};
const kt_ugen kt_LeastChange = {KT_TRACKER(2), .run = run_change_chooser, .outputs = 1,
                                .variant = 1};
const kt_ugen kt_Timer = {KT_TRACKER(1), .start = start_timer, .run = run_timer, .outputs = 1};
const kt_ugen kt_ZeroCrossing = {KT_TRACKER(1), .start = start_timer, .run = run_timer,
                                 .outputs = 1, .variant = 1};

// Triggers from one rate to the other.

static void run_t2k(kt_unit *unit, int frames) {
  float greatest = 0;
  for (int i = 0; i <= (unit->voice->block < 0 ? 0 : unit->in[0].mask); i++)
    greatest = kt_at(unit, 0, i) > greatest ? kt_at(unit, 0, i) : greatest;
  kt_fill(unit->out, frames, unit->voice->block < 0 ? kt_in(unit, 0) : greatest);
}

static void run_t2a(kt_unit *unit, int frames) {
  kt_fill(unit->out, frames, 0);
  int offset = kt_int_within(kt_in(unit, 1), 0, kt_block_frames(unit) - 1);
  if (kt_triggered(unit->state, kt_in(unit, 0)) && offset < frames)
    unit->out[offset] = kt_in(unit, 0);
}

const kt_ugen kt_T2K = {.run = run_t2k, .inputs = 1, .outputs = 1};
const kt_ugen kt_T2A = {.run = run_t2a, .state = sizeof(float), .inputs = 2, .outputs = 1};
