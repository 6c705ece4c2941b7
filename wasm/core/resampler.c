#include "core/resampler.h"

#include "core/maths.h"
#include "core/simd.h"

// Taps and phases for each frame of the lower rate. With this window the transition band is a tenth
// of the Nyquist frequency wide, and interpolating between so many phases errs by -96 dB.
enum { RESAMPLER_TAPS = 128, RESAMPLER_PHASES = 256 };
#define RESAMPLER_CUTOFF 0.95
#define KAISER_BETA 9.5F

typedef struct {
  kt_source source;
  kt_source *input;
  uint32_t taps, phases;
  float *kernels; // phases + 1 rows of taps

  // The input from frame `first` on, `held` frames of it.
  float *history[2];
  int64_t first;
  uint32_t held;
  int64_t input_end;

  // The next frame lies at input frame whole + remainder / source.rate, exactly.
  int64_t whole;
  uint32_t remainder;
} resampler;

// The modified Bessel function I0 of x, given (x / 2)^2.
static kt_f32x4 bessel_i0(kt_f32x4 quarter_square) {
  kt_f32x4 series = kt_splat(1);
  for (int n = 15; n > 0; n--)
    series = 1 + series * (quarter_square * (1 / (float)(n * n)));
  return series;
}

// Fills the taps for a frame that lies `offset` after the tap before the middle. `bandwidth` is in
// cycles for each input frame.
static void design_kernel(float *kernel, uint32_t taps, double offset, double bandwidth) {
  const kt_f32x4 lanes = {0, 1, 2, 3};
  const kt_u32x4 steps = (kt_u32x4){0, 1, 2, 3} * (uint32_t)(bandwidth * 0x1p32);
  kt_f32x4 total = {0};
  for (uint32_t i = 0; i < taps; i += KT_LANES) {
    double distance = i + 1 - taps / 2.0 - offset;
    kt_f32x4 x = (float)distance + lanes;
    kt_f32x4 angle = x * (float)(2 * KT_PI * bandwidth);
    kt_f32x4 sine = kt_sine((uint32_t)(int64_t)(distance * bandwidth * 0x1p32) + steps);
    // Near 0 the quotient would magnify the sine's error.
    kt_f32x4 sinc = kt_select(kt_abs(angle) < 0.15F, 1 - angle * angle / 6, sine / angle);
    kt_f32x4 edge = x * (2 / (float)taps);
    kt_f32x4 tap = sinc * bessel_i0((1 - edge * edge) * (KAISER_BETA * KAISER_BETA / 4));
    kt_store(kernel + i, tap);
    total += tap;
  }
  for (uint32_t i = 0; i < taps; i += KT_LANES)
    kt_store(kernel + i, kt_load(kernel + i) * (1 / kt_sum(total)));
}

// frame * to / from, rounded up, with no overflow.
static int64_t rescale_frame(int64_t frame, uint32_t from, uint32_t to) {
  if (frame >= KT_ENDLESS)
    return KT_ENDLESS;
  return frame / from * to + kt_divide_up(frame % from * to, from);
}

// Keeps the newest taps' worth of input and reads a chunk more, with silence past the input's end.
static void pull_input(resampler *self) {
  uint32_t dropped = self->held - self->taps;
  self->first += dropped;
  self->held = self->taps + KT_RESAMPLER_CHUNK;
  float *fresh[2];
  for (int channel = 0; channel < 2; channel++) {
    float *history = self->history[channel];
    memmove(history, history + dropped, self->taps * sizeof(float));
    fresh[channel] = memset(history + self->taps, 0, KT_RESAMPLER_CHUNK * sizeof(float));
  }
  uint32_t count = self->input->read(self->input, fresh[0], fresh[1], KT_RESAMPLER_CHUNK);
  if (count < KT_RESAMPLER_CHUNK)
    self->input_end = kt_least(self->input_end, self->first + self->taps + count);
}

static float convolve(const float *samples, const float *kernel, uint32_t taps, float blend) {
  kt_f32x4 before = {0};
  kt_f32x4 after = {0};
  for (uint32_t i = 0; i < taps; i += 2 * KT_LANES) {
    kt_f32x4 a = kt_load(samples + i);
    kt_f32x4 b = kt_load(samples + i + KT_LANES);
    before += a * kt_load(kernel + i) + b * kt_load(kernel + i + KT_LANES);
    after += a * kt_load(kernel + taps + i) + b * kt_load(kernel + taps + i + KT_LANES);
  }
  return kt_sum(before + (after - before) * blend);
}

static uint32_t resampler_read(kt_source *source, float *left, float *right, uint32_t frames) {
  resampler *self = (resampler *)source;
  for (uint32_t i = 0; i < frames; i++) {
    int64_t start = self->whole + 1 - self->taps / 2;
    while (start + self->taps > self->first + self->held)
      pull_input(self);
    if (self->whole >= self->input_end)
      return i;

    uint32_t phase = self->remainder * self->phases;
    const float *kernel = self->kernels + (size_t)(phase / source->rate) * self->taps;
    float blend = (float)(phase % source->rate) / (float)source->rate;
    left[i] = convolve(self->history[0] + (start - self->first), kernel, self->taps, blend);
    if (source->channels > 1)
      right[i] = convolve(self->history[1] + (start - self->first), kernel, self->taps, blend);

    self->remainder += self->input->rate;
    self->whole += self->remainder / source->rate;
    self->remainder %= source->rate;
  }
  return frames;
}

static int64_t resampler_seek(kt_source *source, int64_t frame) {
  resampler *self = (resampler *)source;
  uint32_t input_rate = self->input->rate;
  int64_t wanted = rescale_frame(frame, source->rate, input_rate) - self->taps;
  int64_t landed = self->input->seek(self->input, kt_most(wanted, 0));
  self->first = landed - self->taps;
  self->held = self->taps;
  self->input_end = KT_ENDLESS;
  for (int channel = 0; channel < 2; channel++)
    memset(self->history[channel], 0, self->taps * sizeof(float));

  frame = rescale_frame(landed, input_rate, source->rate);
  int64_t within_second = frame % source->rate * input_rate;
  self->whole = frame / source->rate * input_rate + within_second / source->rate;
  self->remainder = within_second % source->rate;
  return frame;
}

kt_source *kt_resample(kt_loader *loader, kt_source *input, uint32_t rate) {
  if (rate == input->rate)
    return input;
  uint32_t lower = kt_least(rate, input->rate);
  uint32_t taps = kt_divide_up((int64_t)RESAMPLER_TAPS / 8 * input->rate, lower) * 8;
  uint32_t phases = kt_divide_up((int64_t)RESAMPLER_PHASES * lower, input->rate);
  resampler *self = KT_TAKE(loader, resampler, 1);
  const resampler *twin = KT_FULL_CORE ? (const resampler *)loader->last_resampler : NULL;
  bool is_shared = twin && twin->source.rate == rate && twin->input->rate == input->rate;
  float *kernels = is_shared ? twin->kernels : KT_RESERVE(loader, float, (phases + 1) * taps);
  float *history = KT_RESERVE(loader, float, 2 * (taps + KT_RESAMPLER_CHUNK));
  if (!history)
    return NULL;

  self->source.rate = rate;
  self->source.channels = input->channels;
  self->source.frames = rescale_frame(input->frames, input->rate, rate);
  self->source.read = resampler_read;
  self->source.seek = resampler_seek;
  self->input = input;
  self->taps = taps;
  self->phases = phases;
  self->kernels = kernels;
  self->history[0] = history;
  self->history[1] = history + taps + KT_RESAMPLER_CHUNK;
  for (uint32_t phase = 0; !is_shared && phase <= phases; phase++, kernels += taps)
    design_kernel(kernels, taps, (double)phase / phases,
                  RESAMPLER_CUTOFF / 2 * lower / input->rate);
  loader->last_resampler = &self->source;
  return &self->source;
}
