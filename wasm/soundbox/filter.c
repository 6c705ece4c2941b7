#include "soundbox/filter.h"

#include "core/simd.h"

enum { QUARTER_FRAMES = KT_BLOCK / KT_LANES, KNOT_FRAMES = 16 };

// Below this many cycles a frame, the cutoff is as good as straight between two knots.
#define SOUNDBOX_SLOW_LFO (1.0 / 2048)

// A fast LFO can pump a resonant filter up without bound.
#define SOUNDBOX_LOUDEST 1e4F

// A run of the filter in each quarter of a span.
typedef struct {
  kt_f32x4 low, band;
} filter_run;

enum { FROM_INPUT, FROM_LOW, FROM_BAND, FILTER_RUNS };

static bool lfo_moves(const soundbox_patch *patch) { return patch->lfo_on && patch->lfo_amount; }

// The LFO's phase in half cycles, from 0 to under 2.
static double lfo_halves(const soundbox_filter *filter, int64_t now) {
  return 2 * kt_fraction(filter->lfo_rate * (double)now);
}

uint32_t soundbox_filter_span(const soundbox_filter *filter, const soundbox_patch *patch,
                              int64_t now, uint32_t frames) {
  if (!lfo_moves(patch))
    return frames;
  double left = (1 - kt_fraction(lfo_halves(filter, now))) / (2 * filter->lfo_rate);
  return left >= frames ? frames : left < 1 ? 1 : (uint32_t)left;
}

// The coefficient for each frame of each quarter. It writes on to the next knot.
static void plan_cutoffs(const soundbox_filter *filter, const soundbox_patch *patch, int64_t now,
                         kt_f32x4 *cutoffs, int32_t quarter) {
  double halves = lfo_halves(filter, now);
  float rate = filter->lfo_rate < 1 ? 2 * (float)filter->lfo_rate : 0;
  float depth = patch->lfo_on ? (float)patch->lfo_amount / 512 : 0;
  float swing = halves < 1 ? depth : -depth;
  float centre = patch->lfo_on ? 0.5F : 1;
  float cutoff = (float)patch->cutoff * (2 * 43.23529F / KT_SONG_RATE);
  int32_t gap = lfo_moves(patch) && filter->lfo_rate > SOUNDBOX_SLOW_LFO ? 1 : KNOT_FRAMES;
  kt_f32x4 starts = (float)kt_fraction(halves) + (kt_f32x4){0, 1, 2, 3} * (rate * (float)quarter);
  kt_f32x4 value = {0};
  for (int32_t knot = 0; knot < quarter + gap; knot += gap) {
    kt_f32x4 share = starts + rate * (float)knot; // of the half cycle
    kt_f32x4 lfo = kt_splat(swing);
    if (patch->lfo_waveform == SOUNDBOX_SINE)
      lfo *= kt_quarter_sine(1 - kt_abs(share * 2 - 1));
    else if (patch->lfo_waveform == SOUNDBOX_TRIANGLE)
      lfo *= share * 2 - 1;
    else if (patch->lfo_waveform == SOUNDBOX_SAW)
      lfo = (share - (halves < 1 ? 1.0F : 0)) * depth;
    kt_f32x4 next =
        1.5F * kt_quarter_sine((lfo_moves(patch) ? centre + lfo : kt_splat(centre)) * cutoff);
    kt_f32x4 slope = (next - value) * (1.0F / KNOT_FRAMES);
    for (int32_t i = knot ? knot - gap : 0; i < knot; i++, value += slope)
      cutoffs[i] = value;
    value = next;
  }
}

// Sonant's three equations, put so that the new band does not wait for the new low.
KT_INLINE kt_f32x4 step_filter(filter_run *run, uint32_t type, kt_f32x4 cutoff, float damping,
                               const kt_f32x4 *in) {
  filter_run old = *run;
  kt_f32x4 kept = 1 - cutoff * (damping + cutoff);
  run->low = old.low + cutoff * old.band;
  run->band = kept * old.band - cutoff * (in ? old.low - damping * *in : old.low);
  if (type == SOUNDBOX_HIGH_PASS)
    return damping * (in ? *in - old.band : -old.band) - run->low;
  return type == SOUNDBOX_BAND_PASS ? run->band : run->low;
}

static float within_loudest(float value) {
  return __builtin_fabsf(value) < SOUNDBOX_LOUDEST ? value : 0;
}

void soundbox_filter_run(soundbox_filter *filter, const soundbox_patch *patch, int64_t now,
                         const float *in, float *out, uint32_t frames) {
  uint32_t quarter = soundbox_whole_strides(frames) / KT_LANES;
  kt_f32x4 cutoffs[QUARTER_FRAMES + KNOT_FRAMES];
  plan_cutoffs(filter, patch, now, cutoffs, quarter);
  // With no cutoff, it stands still after the span's end.
  for (uint32_t i = frames; i < quarter * KT_LANES; i++)
    cutoffs[i % quarter][i / quarter] = 0;

  kt_f32x4 outputs[QUARTER_FRAMES][FILTER_RUNS];
  filter_run runs[FILTER_RUNS] = {[FROM_LOW].low = kt_splat(1), [FROM_BAND].band = kt_splat(1)};
  uint32_t type = patch->filter;
  float damping = 1 - (float)patch->resonance / 255;
  for (uint32_t i = 0; i < quarter; i += KT_LANES) {
    kt_f32x4 inputs[KT_LANES];
    for (size_t lane = 0; lane < KT_LANES; lane++)
      inputs[lane] = kt_load(in + lane * quarter + i);
    kt_transpose(inputs);
    for (uint32_t j = 0; j < KT_LANES; j++) {
      for (int run = 0; run < FILTER_RUNS; run++)
        outputs[i + j][run] = step_filter(&runs[run], type, cutoffs[i + j], damping,
                                          run == FROM_INPUT ? &inputs[j] : NULL);
    }
    for (int run = 0; run < FILTER_RUNS; run++)
      runs[run].band += SOUNDBOX_SILENCE;
  }

  filter_run starts = {0};
  for (int lane = 0; lane < KT_LANES; lane++) {
    float low = starts.low[lane] = filter->low;
    float band = starts.band[lane] = filter->band;
    filter->low = within_loudest(runs[FROM_INPUT].low[lane] + low * runs[FROM_LOW].low[lane] +
                                 band * runs[FROM_BAND].low[lane]);
    filter->band = within_loudest(runs[FROM_INPUT].band[lane] + low * runs[FROM_LOW].band[lane] +
                                  band * runs[FROM_BAND].band[lane]);
  }

  for (uint32_t i = 0; i < quarter; i += KT_LANES) {
    kt_f32x4 sums[KT_LANES];
    for (uint32_t j = 0; j < KT_LANES; j++) {
      const kt_f32x4 *output = outputs[i + j];
      sums[j] =
          output[FROM_INPUT] + starts.low * output[FROM_LOW] + starts.band * output[FROM_BAND];
    }
    kt_transpose(sums);
    for (size_t lane = 0; lane < KT_LANES; lane++)
      kt_store(out + lane * quarter + i, sums[lane]);
  }
}
