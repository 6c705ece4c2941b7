#include "jagex/filter.h"

#include "core/maths.h"
#include "jagex/integers.h"

#define JAGEX_LOG2_OF_10 3.32192809488736234787

enum { JAGEX_RETUNE_FRAMES = 128, JAGEX_FILTER_ONE = 1 << 16 };

void jagex_filter_open(jagex_filter *filter, const jagex_filter_patch *patch, int32_t tone_frames) {
  for (int side = 0; side < JAGEX_SIDES; side++)
    filter->orders[side] = 2 * (int32_t)patch->pair_counts[side];
  // No tone that sounds is shorter than its filter.
  filter->patch = filter->orders[JAGEX_ZEROS] || filter->orders[JAGEX_POLES] ? patch : NULL;
  filter->envelope = (jagex_envelope){.points = patch->points, .frames = tone_frames + 1};
  filter->level = -1;
}

static float jagex_sweep_at(jagex_sweep sweep, float progress) {
  return (float)(sweep.to - sweep.from) * progress + (float)sweep.from;
}

static float jagex_attenuate(float decibels) {
  return (float)kt_exp2(decibels / 20 * -JAGEX_LOG2_OF_10);
}

// terms[i] is the coefficient of z^i.
typedef struct {
  int degree;
  float terms[JAGEX_MAX_ORDER + 1];
} jagex_polynomial;

// The quadratic that puts two roots at a pair's radius, an angle to either side of the real axis.
static jagex_polynomial jagex_pair_at(const jagex_pair *pair, float progress) {
  float radius = 1 - jagex_attenuate(jagex_sweep_at(pair->magnitude, progress) * 0.0015258789F);
  float octaves = jagex_sweep_at(pair->frequency, progress) * 0.00012207031F;
  float angle = (float)kt_exp2(octaves) * 32.703197F * 3.1415927F / 11025;
  return (jagex_polynomial){2, {1, radius * -2 * (float)kt_cos(angle), radius * radius}};
}

// Each sum takes the highest terms of `factor` first, which rounds as the client does.
static jagex_polynomial jagex_multiply(jagex_polynomial other, jagex_polynomial factor) {
  jagex_polynomial product = {.degree = other.degree + factor.degree};
  for (int i = factor.degree; i >= 0; i--) {
    for (int j = 0; j <= other.degree; j++)
      product.terms[i + j] += factor.terms[i] * other.terms[j];
  }
  return product;
}

static void jagex_retune(jagex_filter *filter) {
  int32_t levels[JAGEX_RETUNE_FRAMES + KT_LANES];
  levels[0] = 0;
  if (filter->envelope.points.length)
    jagex_envelope_fill(&filter->envelope, levels, JAGEX_RETUNE_FRAMES);
  if (levels[0] == filter->level)
    return;
  filter->level = levels[0];

  const jagex_filter_patch *patch = filter->patch;
  float progress = (float)filter->level / JAGEX_FILTER_ONE;
  float gain = jagex_attenuate(jagex_sweep_at(patch->gain, progress) * 0.0030517578F);
  filter->gain = (int32_t)(gain * JAGEX_FILTER_ONE);
  for (int side = 0; side < JAGEX_SIDES; side++) {
    jagex_polynomial product = {0, {1}};
    for (int i = 0; product.degree < filter->orders[side]; i++)
      product = jagex_multiply(product, jagex_pair_at(&patch->pairs[side][i], progress));
    float scale = side == JAGEX_ZEROS ? gain : 1;
    for (int i = 0; i < JAGEX_MAX_ORDER; i++)
      filter->coefficients[side][i] = (int32_t)(product.terms[i + 1] * scale * JAGEX_FILTER_ONE);
  }
}

KT_INLINE uint32_t jagex_scale(int32_t sample, int32_t coefficient) {
  return (uint32_t)((int64_t)sample * coefficient >> 16);
}

// `output` is preceded by its history. Every term is rounded alone, so none can be factored out.
static void jagex_convolve(const jagex_filter *filter, const int32_t *input, int32_t *output,
                           int32_t count) {
  const int32_t *zeros = filter->coefficients[JAGEX_ZEROS];
  const int32_t *poles = filter->coefficients[JAGEX_POLES];
  input += filter->orders[JAGEX_ZEROS];
  for (int32_t i = 0; i < count; i++) {
    uint32_t sum = jagex_scale(input[i], filter->gain);
    for (int j = filter->orders[JAGEX_ZEROS]; j > 0; j -= 2)
      sum += jagex_scale(input[i - j], zeros[j - 1]) + jagex_scale(input[i - j + 1], zeros[j - 2]);
    for (int j = filter->orders[JAGEX_POLES]; j > 0; j -= 2)
      sum -=
          jagex_scale(output[i - j], poles[j - 1]) + jagex_scale(output[i - j + 1], poles[j - 2]);
    output[i] = (int32_t)sum;
  }
}

void jagex_filter_run(jagex_filter *filter, const int32_t *tone, int32_t frame, int32_t count,
                      int32_t *output) {
  int32_t outputs[JAGEX_MAX_ORDER + JAGEX_BLOCK];
  int32_t *fresh = outputs + JAGEX_MAX_ORDER;
  int32_t last_retune = filter->envelope.frames - 2 - filter->orders[JAGEX_ZEROS];
  memcpy(outputs, filter->history, sizeof filter->history);
  for (int32_t done = 0, run; done < count; done += run, frame += run) {
    if (frame % JAGEX_RETUNE_FRAMES == 0 && frame <= last_retune)
      jagex_retune(filter);
    run = kt_least(count - done, JAGEX_RETUNE_FRAMES - frame % JAGEX_RETUNE_FRAMES);
    jagex_convolve(filter, tone + frame, fresh + done, run);
  }
  memcpy(filter->history, outputs + count, sizeof filter->history);
  memcpy(output, fresh, count * sizeof *output);
}
