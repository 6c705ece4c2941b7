// Pitch finds a signal's period as the first peak of its autocorrelation that is high enough.

#include "synthdef/ugens/rare/median.h"

// clang-format off
enum {
  PITCH_IN, PITCH_FIRST_HERTZ, PITCH_LEAST_HERTZ, PITCH_MOST_HERTZ, PITCH_SEARCH_HERTZ, PITCH_BINS,
  PITCH_MEDIAN, PITCH_QUIETEST, PITCH_LOWEST_PEAK, PITCH_STRIDE, PITCH_CLARITY,
};
// clang-format on

// These bound the work of a search.
enum { LOWEST_PITCH_HERTZ = 10, MOST_PITCH_BINS = 256 };

typedef struct {
  kt_median median;
  float *window;
  int32_t size, filled, hop; // a search is due whenever the window is full
  int32_t shortest, longest; // periods
  int32_t stride, skipped;   // it keeps one in so many frames
  float rate;
  float found[2]; // the outputs: hertz, and how sure that is
} pitch_state;

// No setting changes after the start.
static float pitch_setting(const kt_unit *unit, int input) { return unit->in[input].last; }

static float correlation_at(const pitch_state *pitch, int32_t lag) {
  float sum = 0;
  for (int32_t i = 0; i < pitch->longest; i++)
    sum += pitch->window[i] * pitch->window[i + lag];
  return sum;
}

// The best lag on the first hill above `threshold` after that at 0, or 0. The lags grow apart.
static int32_t find_rough_period(const kt_unit *unit, const pitch_state *pitch, float threshold) {
  int32_t dense_until = 1;
  while (dense_until < kt_clip(pitch_setting(unit, PITCH_BINS), 1, MOST_PITCH_BINS))
    dense_until *= 2;
  int32_t best = 0;
  float highest = threshold;
  bool has_dipped = false;
  for (int32_t lag = 1, step = 1; lag <= pitch->longest; lag += step) {
    while (lag > dense_until * step)
      step *= 2;
    if (has_dipped && lag < pitch->shortest)
      continue;
    float height = correlation_at(pitch, lag);
    if (height < threshold && best)
      break;
    has_dipped |= height < threshold;
    if (has_dipped && height > highest) {
      highest = height;
      best = lag;
    }
  }
  return best;
}

// Returns how sure it is of the pitch that it finds: 0 if there is none.
static float search_for_pitch(const kt_unit *unit, pitch_state *pitch) {
  bool is_heard = false;
  for (int32_t i = 0; i < pitch->longest; i++)
    is_heard |= __builtin_fabsf(pitch->window[i]) >= pitch_setting(unit, PITCH_QUIETEST);
  float power = correlation_at(pitch, 0);
  int32_t lag =
      is_heard ? find_rough_period(unit, pitch, power * pitch_setting(unit, PITCH_LOWEST_PEAK)) : 0;
  if (!lag)
    return 0;
  // Climb to the top, and put a parabola through it.
  float heights[3];
  for (int step = 1; step; lag += step) {
    for (int i = 0; i < 3; i++)
      heights[i] = correlation_at(pitch, lag + i - 1);
    step = heights[0] > heights[1] && lag > pitch->shortest ? -1 : 0;
    step = heights[2] > heights[1] && heights[2] > heights[0] && lag < pitch->longest ? 1 : step;
  }
  float part = (heights[2] - heights[0]) / (2 * (2 * heights[1] - heights[0] - heights[2]));
  float hertz = pitch->rate / ((float)lag + part);
  if (!(hertz >= pitch_setting(unit, PITCH_LEAST_HERTZ) &&
        hertz <= pitch_setting(unit, PITCH_MOST_HERTZ)))
    return 0;
  pitch->found[0] = kt_next_median(&pitch->median, hertz);
  // Older defs do not have this input.
  bool gives_clarity = unit->input_count > PITCH_CLARITY && pitch_setting(unit, PITCH_CLARITY) > 0;
  return gives_clarity ? heights[1] / power : 1;
}

static void run_pitch(kt_unit *unit, int frames) {
  pitch_state *pitch = unit->state;
  for (int i = 0; i <= unit->in[PITCH_IN].mask;
       i++, pitch->skipped = (pitch->skipped + 1) % pitch->stride) {
    if (pitch->skipped)
      continue;
    pitch->window[pitch->filled++] = kt_at(unit, PITCH_IN, i);
    if (pitch->filled < pitch->size)
      continue;
    pitch->found[1] = search_for_pitch(unit, pitch);
    pitch->filled -= pitch->hop;
    memmove(pitch->window, pitch->window + pitch->hop, pitch->filled * sizeof(float));
  }
  for (int output = 0; output < 2; output++)
    kt_fill(kt_out(unit, output), frames, pitch->found[output]);
}

static void start_pitch(kt_unit *unit) {
  pitch_state *pitch = unit->state;
  bool is_audio = unit->in[PITCH_IN].mask;
  double least =
      kt_clip(kt_in(unit, PITCH_LEAST_HERTZ), is_audio ? LOWEST_PITCH_HERTZ : 0.1, KT_SYNTH_RATE);
  double most = kt_clip(kt_in(unit, PITCH_MOST_HERTZ), least, KT_SYNTH_RATE);
  pitch->stride = kt_int_within(kt_in(unit, PITCH_STRIDE), 1, KT_SYNTH_BLOCK);
  pitch->rate = (is_audio ? KT_SYNTH_RATE : kt_sample_rate(unit)) / pitch->stride;
  pitch->shortest = kt_int_within(pitch->rate / most, 1, INT32_MAX);
  pitch->longest = (int32_t)(pitch->rate / least);
  double hop = pitch->rate / kt_clip(kt_in(unit, PITCH_SEARCH_HERTZ), least, most);
  pitch->hop = kt_int_within(hop, KT_SYNTH_BLOCK, INT32_MAX);
  pitch->size = kt_most(2 * pitch->longest, pitch->hop);
  // The parabola may look one frame past the end.
  pitch->window = kt_unit_take(unit, (pitch->size + 1) * sizeof(float));
  pitch->found[0] = kt_in(unit, PITCH_FIRST_HERTZ);
  kt_start_median(&pitch->median, kt_in(unit, PITCH_MEDIAN), pitch->found[0]);
}

const kt_ugen kt_Pitch = {.start = start_pitch,
                          .run = run_pitch,
                          .state = sizeof(pitch_state),
                          .inputs = PITCH_CLARITY,
                          .outputs = 2};
