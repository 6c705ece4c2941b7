// The units that pull values from demand streams: Demand when triggered, Duty and TDuty by a clock.

#include "synthdef/unit.h"

enum { DEMAND_TRIGGER, DEMAND_RESET, DEMAND_STREAMS };

typedef struct {
  float trigger, reset;
  float *values;
} demand_state;

static void start_demand(kt_unit *unit) {
  ((demand_state *)unit->state)->values = kt_unit_take(unit, unit->output_count * sizeof(float));
}

static void run_demand(kt_unit *unit, int frames) {
  demand_state *demand = unit->state;
  int streams = kt_least(unit->input_count - DEMAND_STREAMS, unit->output_count);
  for (int i = 0; i < frames; i++) {
    bool resets = kt_triggered(&demand->reset, kt_at(unit, DEMAND_RESET, i));
    bool pulls = kt_triggered(&demand->trigger, kt_at(unit, DEMAND_TRIGGER, i));
    for (int stream = 0; resets && stream < streams; stream++)
      kt_rewind(unit, DEMAND_STREAMS + stream);
    for (int stream = 0; pulls && stream < streams; stream++) {
      float value = kt_pull(unit, DEMAND_STREAMS + stream, i);
      if (kt_is_nan(value))
        unit->done = true;
      else
        demand->values[stream] = value;
    }
    for (int output = 0; output < unit->output_count; output++)
      kt_out(unit, output)[i] = demand->values[output];
  }
}

const kt_ugen kt_Demand = {.start = start_demand,
                           .run = run_demand,
                           .state = sizeof(demand_state),
                           .inputs = DEMAND_STREAMS};

enum { DUTY_SECONDS, DUTY_RESET, DUTY_DONE_ACTION, DUTY_LEVEL, DUTY_GAP_FIRST };
enum { DUTY_HOLDS, DUTY_TRIGGERS };

// The counts keep their fractions, so that time does not drift. NaN, a stream's end, stops them.
typedef struct {
  float frames_left, level;
  float reset; // the trigger's last value, or, if it is a stream of times, the frames left
} duty_state;

static float pull_frames(kt_unit *unit, int input, int frame) {
  return kt_pull(unit, input, frame) * (float)kt_sample_rate(unit);
}

static bool duty_resets(kt_unit *unit, duty_state *duty, int frame) {
  if (unit->in[DUTY_RESET].rate != KT_DEMAND_RATE)
    return kt_triggered(&duty->reset, kt_at(unit, DUTY_RESET, frame));
  bool is_due = duty->reset <= 0;
  duty->reset += is_due ? pull_frames(unit, DUTY_RESET, frame) : -1;
  return is_due;
}

static void begin_duty_step(kt_unit *unit, duty_state *duty, int frame) {
  duty->frames_left += pull_frames(unit, DUTY_SECONDS, frame);
  float level = kt_pull(unit, DUTY_LEVEL, frame);
  if (!kt_is_nan(level))
    duty->level = level;
  if (kt_is_nan(duty->frames_left) || (kt_is_nan(level) && unit->ugen->variant == DUTY_HOLDS))
    kt_done_action(unit, kt_in(unit, DUTY_DONE_ACTION));
}

static void run_duty(kt_unit *unit, int frames) {
  duty_state *duty = unit->state;
  for (int i = 0; i < frames; i++, duty->frames_left--) {
    if (duty_resets(unit, duty, i)) {
      kt_rewind(unit, DUTY_LEVEL);
      kt_rewind(unit, DUTY_SECONDS);
      duty->frames_left = 0;
    }
    if (unit->ugen->variant == DUTY_TRIGGERS)
      duty->level = 0;
    if (duty->frames_left <= 0)
      begin_duty_step(unit, duty, i);
    unit->out[i] = duty->level;
  }
}

static void start_duty(kt_unit *unit) {
  duty_state *duty = unit->state;
  bool holds = unit->ugen->variant == DUTY_HOLDS;
  if (unit->in[DUTY_RESET].rate == KT_DEMAND_RATE)
    duty->reset = pull_frames(unit, DUTY_RESET, 0);
  if (holds || (unit->input_count > DUTY_GAP_FIRST && kt_in(unit, DUTY_GAP_FIRST) != 0))
    duty->frames_left = pull_frames(unit, DUTY_SECONDS, 0);
  if (holds)
    *unit->out = duty->level = kt_pull(unit, DUTY_LEVEL, 0);
}

#define KT_DUTY(kind)                                                                              \
  {                                                                                                \
    .start = start_duty, .run = run_duty, .state = sizeof(duty_state), .inputs = DUTY_GAP_FIRST,   \
    .outputs = 1, .variant = (kind)                                                                \
  }

const kt_ugen kt_Duty = KT_DUTY(DUTY_HOLDS);
const kt_ugen kt_TDuty = KT_DUTY(DUTY_TRIGGERS);
