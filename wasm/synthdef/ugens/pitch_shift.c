// PitchShift: four overlapping grains, each read from a delay line at its own speed through a
// triangular window.

#include "synthdef/ugens/delay_line.h"

enum { SHIFT_IN, SHIFT_SECONDS, SHIFT_RATIO, SHIFT_RATIO_SPREAD, SHIFT_TIME_SPREAD, SHIFT_INPUTS };
enum { SHIFT_GRAINS = 4, LEAST_GRAIN_AGE = 2, MOST_SHIFT_RATIO = 4, LEAST_GRAIN_FRAMES = 3 };

typedef struct {
  kt_delay_line line;
  kt_f32x4 ages, age_slopes, levels, level_slopes; // a lane for each grain
  float seconds;
  int32_t grain_frames, frames_left;
  int next;
} shifter_state;

static void start_pitch_shift(kt_unit *unit) {
  shifter_state *shifter = unit->state;
  double rate = kt_sample_rate(unit);
  shifter->seconds = kt_clip(kt_in(unit, SHIFT_SECONDS), LEAST_GRAIN_FRAMES / rate, KT_INFINITY);
  double frames = shifter->seconds * rate;
  if (!kt_open_delay_line(unit, &shifter->line, 3 * frames + 3 + kt_block_frames(unit)))
    return;
  shifter->grain_frames = ((int32_t)frames + 2) & -SHIFT_GRAINS;
  shifter->frames_left = shifter->grain_frames / SHIFT_GRAINS;
  shifter->ages = kt_splat(LEAST_GRAIN_AGE);
  shifter->age_slopes = kt_splat(1);
  shifter->levels = (kt_f32x4){0.5F, 1, 0.5F, 0};
  shifter->level_slopes = (kt_f32x4){-2, -2, 2, 2} / (float)shifter->grain_frames;
}

static void begin_grain(kt_unit *unit, shifter_state *shifter) {
  float ratio = kt_in(unit, SHIFT_RATIO) + kt_in(unit, SHIFT_RATIO_SPREAD) * kt_random_signed(unit);
  float gain = (float)kt_clip(ratio, 0, MOST_SHIFT_RATIO) - 1; // on the input, in each frame
  float spread = kt_clip(kt_in(unit, SHIFT_TIME_SPREAD), 0, shifter->seconds);
  float frames = (float)shifter->grain_frames;
  int grain = shifter->next;
  shifter->ages[grain] = LEAST_GRAIN_AGE + (gain > 0 ? gain * frames : 0) +
                         spread * (float)kt_sample_rate(unit) * kt_random(unit);
  shifter->age_slopes[grain] = -gain;
  shifter->levels[grain] = 0;
  shifter->level_slopes[grain] = 2 / frames;
  shifter->level_slopes[(grain + SHIFT_GRAINS / 2) % SHIFT_GRAINS] = -2 / frames;
  shifter->next = (grain + 1) % SHIFT_GRAINS;
  shifter->frames_left = shifter->grain_frames / SHIFT_GRAINS;
}

static void run_pitch_shift(kt_unit *unit, int frames) {
  shifter_state *shifter = unit->state;
  for (int i = 0; i < frames; i++, shifter->frames_left--) {
    if (shifter->frames_left <= 0)
      begin_grain(unit, shifter);
    shifter->ages += shifter->age_slopes;
    kt_f32x4 grains = {0};
    for (int grain = 0; grain < SHIFT_GRAINS; grain++)
      grains[grain] = kt_tap_between(&shifter->line, shifter->ages[grain], KT_LINEAR);
    unit->out[i] = kt_sum(grains * shifter->levels) / 2;
    shifter->levels += shifter->level_slopes;
    kt_push(&shifter->line, kt_at(unit, SHIFT_IN, i));
  }
}

const kt_ugen kt_PitchShift = {.start = start_pitch_shift,
                               .run = run_pitch_shift,
                               .state = sizeof(shifter_state),
                               .inputs = SHIFT_INPUTS,
                               .outputs = 1};
