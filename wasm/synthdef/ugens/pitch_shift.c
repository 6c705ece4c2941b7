// PitchShift: four overlapping grains, each read from a delay line at its own speed through a
// triangular window.

#include "synthdef/ugens/delay_line.h"

enum { SHIFT_IN, SHIFT_SECONDS, SHIFT_RATIO, SHIFT_RATIO_SPREAD, SHIFT_TIME_SPREAD, SHIFT_INPUTS };
enum { SHIFT_GRAINS = 4, LEAST_GRAIN_AGE = 2, MOST_SHIFT_RATIO = 4, LEAST_GRAIN_FRAMES = 3 };

// The grains are a queue in the lanes of a vector, the oldest first. A grain spends one hop in each
// lane, so a lane always has the same quarter of the window.
typedef struct {
  kt_delay_line line;
  kt_f32x4 ages, drifts; // how far behind the input each grain reads, and what a frame adds to that
  float seconds;
  int32_t hop, elapsed; // frames from one grain to the next, and since the last
} shifter_state;

static void start_pitch_shift(kt_unit *unit) {
  shifter_state *shifter = unit->state;
  double rate = kt_sample_rate(unit);
  shifter->seconds = kt_clip(kt_in(unit, SHIFT_SECONDS), LEAST_GRAIN_FRAMES / rate, KT_INFINITY);
  double frames = shifter->seconds * rate;
  if (!kt_open_delay_line(unit, &shifter->line, 3 * frames + 3 + kt_block_frames(unit)))
    return;
  shifter->hop = ((int32_t)frames + SHIFT_GRAINS / 2) / SHIFT_GRAINS;
  shifter->ages = kt_splat(LEAST_GRAIN_AGE);
  shifter->drifts = kt_splat(1);
}

static kt_f32x4 join_grain_queue(kt_f32x4 queue, float newest) {
  return (kt_f32x4){queue[1], queue[2], queue[3], newest};
}

// A grain that is faster than the input starts just far enough behind it never to overtake it.
static void begin_grain(kt_unit *unit, shifter_state *shifter) {
  float detune = kt_in(unit, SHIFT_RATIO_SPREAD) * kt_random_signed(unit);
  float drift = 1 - (float)kt_clip(kt_in(unit, SHIFT_RATIO) + detune, 0, MOST_SHIFT_RATIO);
  float head_start = kt_clip(-drift * (float)(shifter->hop * SHIFT_GRAINS), 0, KT_INFINITY);
  float most_late = kt_clip(kt_in(unit, SHIFT_TIME_SPREAD), 0, shifter->seconds);
  float late = most_late * (float)kt_sample_rate(unit) * kt_random(unit);
  shifter->ages = join_grain_queue(shifter->ages, LEAST_GRAIN_AGE + head_start + late);
  shifter->drifts = join_grain_queue(shifter->drifts, drift);
  shifter->elapsed = 0;
}

static void run_pitch_shift(kt_unit *unit, int frames) {
  shifter_state *shifter = unit->state;
  // The four add up to 1 throughout a hop.
  const kt_f32x4 first_levels = {0.25F, 0.5F, 0.25F, 0};
  kt_f32x4 slopes = (kt_f32x4){-0.25F, -0.25F, 0.25F, 0.25F} / (float)shifter->hop;
  for (int i = 0; i < frames; i++, shifter->elapsed++) {
    if (shifter->elapsed == shifter->hop)
      begin_grain(unit, shifter);
    shifter->ages += shifter->drifts;
    kt_f32x4 grains = {0};
    for (int grain = 0; grain < SHIFT_GRAINS; grain++)
      grains[grain] = kt_tap_between(&shifter->line, shifter->ages[grain], KT_LINEAR);
    unit->out[i] = kt_sum(grains * (first_levels + slopes * (float)shifter->elapsed));
    kt_push(&shifter->line, kt_at(unit, SHIFT_IN, i));
  }
}

const kt_ugen kt_PitchShift = {.start = start_pitch_shift,
                               .run = run_pitch_shift,
                               .state = sizeof(shifter_state),
                               .inputs = SHIFT_INPUTS,
                               .outputs = 1};
