#include "core/resampler.h"

#include "core/maths.h"
#include "core/simd.h"

// Taps and phases for each frame of the lower rate. With this window the transition band is a tenth
// of the Nyquist frequency wide, and interpolating between so many phases errs by -96 dB.
enum { RESAMPLER_TAPS = 128, RESAMPLER_PHASES = 256 };
#define RESAMPLER_CUTOFF 0.95
#define KAISER_BETA 9.5F

// The phases of two rates soon come round again, so a table can have the kernel of every frame. It
// holds them for a group of frames at a time, interleaved, and shifted to share their samples.
enum { RESAMPLER_GROUP = 5, RESAMPLER_SHIFT = 8, RESAMPLER_SLICE_GROUPS = 16 };

typedef struct {
  float *kernels;
  uint32_t groups, made;
} resampler_table;

typedef struct {
  kt_producer producer;
  kt_producer *input;
  uint32_t taps, phases;
  float *kernels; // phases + 1 rows of taps

  // The input from frame `first` on, `held` frames of it.
  float *history[2];
  int64_t first;
  uint32_t held;
  int64_t input_end;

  // The next frame lies at input frame whole + remainder / producer.rate, exactly.
  int64_t whole;
  uint32_t remainder;

  resampler_table *table;
  uint32_t turn; // the next frame's place in it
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
  float *fresh[2] = {self->history[0] + self->taps, self->history[1] + self->taps};
  for (uint32_t channel = 0; channel < self->producer.channels; channel++) {
    float *history = self->history[channel];
    memmove(history, history + dropped, self->taps * sizeof(float));
    memset(history + self->taps, 0, KT_RESAMPLER_CHUNK * sizeof(float));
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

static uint32_t resampler_read(kt_producer *producer, float *left, float *right, uint32_t frames) {
  resampler *self = (resampler *)producer;
  for (uint32_t i = 0; i < frames; i++) {
    int64_t start = self->whole + 1 - self->taps / 2;
    while (start + self->taps > self->first + self->held)
      pull_input(self);
    if (self->whole >= self->input_end)
      return i;

    uint32_t phase = self->remainder * self->phases;
    const float *kernel = self->kernels + (size_t)(phase / producer->rate) * self->taps;
    float blend = (float)(phase % producer->rate) / (float)producer->rate;
    left[i] = convolve(self->history[0] + (start - self->first), kernel, self->taps, blend);
    if (producer->channels > 1)
      right[i] = convolve(self->history[1] + (start - self->first), kernel, self->taps, blend);

    self->remainder += self->input->rate;
    self->whole += self->remainder / producer->rate;
    self->remainder %= producer->rate;
  }
  return frames;
}

static int64_t resampler_seek(kt_producer *producer, int64_t frame) {
  resampler *self = (resampler *)producer;
  uint32_t input_rate = self->input->rate;
  int64_t wanted = rescale_frame(frame, producer->rate, input_rate) - self->taps;
  int64_t landed = self->input->seek(self->input, kt_most(wanted, 0));
  self->first = landed - self->taps;
  self->held = self->taps;
  self->input_end = KT_ENDLESS;
  for (int channel = 0; channel < 2; channel++)
    memset(self->history[channel], 0, self->taps * sizeof(float));

  frame = rescale_frame(landed, input_rate, producer->rate);
  int64_t within_second = frame % producer->rate * input_rate;
  self->whole = frame / producer->rate * input_rate + within_second / producer->rate;
  self->remainder = within_second % producer->rate;
  return frame;
}

kt_producer *kt_resample(kt_loader *loader, kt_producer *input, uint32_t rate) {
  if (rate == input->rate)
    return input;
  uint32_t lower = kt_least(rate, input->rate);
  uint32_t taps = kt_divide_up((int64_t)RESAMPLER_TAPS / 8 * input->rate, lower) * 8;
  uint32_t phases = kt_divide_up((int64_t)RESAMPLER_PHASES * lower, input->rate);
  resampler *self = KT_TAKE(loader, resampler, 1);
  const resampler *twin = KT_FULL_CORE ? (const resampler *)loader->last_resampler : NULL;
  bool is_shared = twin && twin->producer.rate == rate && twin->input->rate == input->rate;
  float *kernels = is_shared ? twin->kernels : KT_RESERVE(loader, float, (phases + 1) * taps);
  float *history = KT_RESERVE(loader, float, 2 * (taps + KT_RESAMPLER_CHUNK));
  if (!history)
    return NULL;

  self->producer.rate = rate;
  self->producer.channels = input->channels;
  self->producer.frames = rescale_frame(input->frames, input->rate, rate);
  self->producer.read = resampler_read;
  self->producer.seek = resampler_seek;
  self->input = input;
  self->taps = taps;
  self->phases = phases;
  self->kernels = kernels;
  self->history[0] = history;
  self->history[1] = history + taps + KT_RESAMPLER_CHUNK;
  for (uint32_t phase = 0; !is_shared && phase <= phases; phase++, kernels += taps)
    design_kernel(kernels, taps, (double)phase / phases,
                  RESAMPLER_CUTOFF / 2 * lower / input->rate);
  self->table = is_shared ? twin->table : NULL;
  loader->last_resampler = &self->producer;
  return &self->producer;
}

static uint32_t group_floats(const resampler *self) {
  return RESAMPLER_GROUP * (self->taps + RESAMPLER_SHIFT);
}

static void tabulate_group(const resampler *self, uint32_t group) {
  float *to = memset(self->table->kernels + (size_t)group * group_floats(self), 0,
                     group_floats(self) * sizeof(float));
  uint32_t rate = self->producer.rate;
  uint32_t position = group * RESAMPLER_GROUP * self->input->rate % rate;
  KT_PLAIN_LOOP
  for (uint32_t frame = 0; frame < RESAMPLER_GROUP; frame++, position += self->input->rate) {
    uint32_t phase = position % rate * self->phases;
    const float *kernel = self->kernels + (size_t)(phase / rate) * self->taps;
    float blend = (float)(phase % rate) / (float)rate;
    KT_PLAIN_LOOP
    for (uint32_t i = 0, tap = position / rate; i < self->taps; i++, tap++) {
      to[(tap / KT_LANES * RESAMPLER_GROUP + frame) * KT_LANES + tap % KT_LANES] =
          kernel[i] + (kernel[self->taps + i] - kernel[i]) * blend;
    }
  }
}

static bool prepare_resampler_table(kt_producer *producer) {
  const resampler *self = (resampler *)producer;
  resampler_table *table = self->table;
  uint32_t end = kt_least(table->made + RESAMPLER_SLICE_GROUPS, table->groups);
  if (table->made == end)
    return false;
  while (table->made < end)
    tabulate_group(self, table->made++);
  return true;
}

KT_INLINE void convolve_group(const float *samples, const float *kernels, const float *end,
                              float *out) {
  kt_f32x4 sums[RESAMPLER_GROUP] = {0};
  // Unrolled, it would run out of registers: V8 makes all of a pass's loads first.
  KT_PLAIN_LOOP
  for (; kernels < end; samples += KT_LANES, kernels += (ptrdiff_t)KT_LANES * RESAMPLER_GROUP) {
    KT_UNROLL(5)
    for (ptrdiff_t i = 0; i < RESAMPLER_GROUP; i++)
      sums[i] += kt_load(samples) * kt_load(kernels + i * KT_LANES);
  }
  out[KT_LANES] = kt_sum(sums[KT_LANES]);
  kt_transpose(sums);
  kt_store(out, (sums[0] + sums[2]) + (sums[1] + sums[3]));
}

// Gives the next frames, whose samples are all held, by way of the whole groups that they are in.
static void convolve_groups(const resampler *self, float *out, uint32_t count) {
  float frames[KT_RESAMPLER_CHUNK + 2 * RESAMPLER_GROUP];
  uint32_t rate = self->producer.rate;
  uint32_t group = self->turn / RESAMPLER_GROUP;
  uint32_t early = self->turn % RESAMPLER_GROUP;
  const float *samples =
      self->history[0] + (self->whole + 1 - self->taps / 2 - self->first) - RESAMPLER_SHIFT;
  uint32_t position = self->remainder + RESAMPLER_SHIFT * rate - early * self->input->rate;
  for (uint32_t made = 0; made < early + count; made += RESAMPLER_GROUP) {
    const float *kernels = self->table->kernels + (size_t)group * group_floats(self);
    convolve_group(samples + position / rate, kernels, kernels + group_floats(self), frames + made);
    position += RESAMPLER_GROUP * self->input->rate;
    group = group + 1 < self->table->groups ? group + 1 : 0;
  }
  memcpy(out, frames + early, count * sizeof(float));
}

static uint32_t read_by_table(kt_producer *producer, float *left, float *right, uint32_t frames) {
  (void)right;
  resampler *self = (resampler *)producer;
  for (uint32_t done = 0, count; done < frames; done += count) {
    int64_t ahead; // the input frames at which a frame has all its samples
    while ((ahead = self->first + self->held - self->taps / 2 - self->whole) <= 0)
      pull_input(self);
    count = kt_least(frames - done,
                     kt_divide_up(ahead * producer->rate - self->remainder, self->input->rate));
    convolve_groups(self, left + done, count);
    self->turn = (self->turn + count) % (self->table->groups * RESAMPLER_GROUP);
    self->remainder += count * self->input->rate;
    self->whole += self->remainder / producer->rate;
    self->remainder %= producer->rate;
  }
  return frames;
}

static int64_t seek_by_table(kt_producer *producer, int64_t frame) {
  resampler *self = (resampler *)producer;
  frame = resampler_seek(producer, frame);
  self->turn = frame % ((int64_t)self->table->groups * RESAMPLER_GROUP);
  return frame;
}

bool kt_tabulate_resampler(kt_loader *loader, kt_producer *producer) {
  resampler *self = (resampler *)producer;
  if (!self->table) {
    uint32_t groups = 1;
    while (groups * RESAMPLER_GROUP * self->input->rate % producer->rate)
      groups++;
    self->table = KT_RESERVE(loader, resampler_table, 1);
    float *kernels = KT_RESERVE(loader, float, groups *group_floats(self));
    if (!kernels)
      return false;
    *self->table = (resampler_table){kernels, groups, 0};
  }
  // A group reaches a little to either side of what is held, with taps of 0.
  float *history = KT_TAKE(loader, float, self->taps + KT_RESAMPLER_CHUNK + 3 * RESAMPLER_SHIFT);
  if (!history)
    return false;
  self->history[0] = history + RESAMPLER_SHIFT;
  producer->read = read_by_table;
  producer->seek = seek_by_table;
  producer->prepare = prepare_resampler_table;
  return true;
}
