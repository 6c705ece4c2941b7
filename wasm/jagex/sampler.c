#include "jagex/sampler.h"

#include "core/maths.h"
#include "core/simd.h"
#include "song/instrument.h"

// In cycles for each frame. With the Blackman window, what lies over 0.51 is 70 dB down.
#define JAGEX_CUTOFF 0.465F
#define JAGEX_HALVING_CUTOFF 0.22F

// Up to this step, aliases fall above 18 kHz.
#define JAGEX_FASTEST_STEP 1.18

enum { JAGEX_PLAIN_NOTE = 147, JAGEX_HALVING_SLICE = 4096 };

jagex_speed jagex_sampler_speed(const jagex_sampler *sampler, double note) {
  double step = kt_exp2((note - JAGEX_PLAIN_NOTE) / 12.0) * JAGEX_RATE / KT_SONG_RATE;
  jagex_speed speed = {.frames = (int64_t)__builtin_ceil(sampler->sound.frames / step)};
  for (; step > JAGEX_FASTEST_STEP; speed.octave++)
    step /= 2;
  speed.step = (uint64_t)(step * 0x1p32);
  return speed;
}

bool jagex_sampler_open(jagex_sampler *sampler, kt_loader *loader, kt_bytes data,
                        double highest_note) {
  if (!jagex_sound_open(&sampler->sound, loader, data))
    return false;
  sampler->octave_count = jagex_sampler_speed(sampler, highest_note).octave + 1;
  int32_t frames = sampler->sound.frames;
  for (int i = 0; i < sampler->octave_count; i++, frames = (frames + 1) / 2) {
    float *padded = KT_RESERVE(loader, float, frames + 2 * JAGEX_TAPS);
    if (!padded)
      return false;
    memset(padded, 0, JAGEX_TAPS * sizeof *padded);
    memset(padded + JAGEX_TAPS + frames, 0, JAGEX_TAPS * sizeof *padded);
    sampler->octaves[i] = (jagex_octave){padded + JAGEX_TAPS, frames, 0};
  }
  sampler->sound.samples = sampler->octaves[0].samples;
  return true;
}

// For angles of a few turns at most.
static kt_f32x4 jagex_sine_of(kt_f32x4 turns) {
  return kt_sine((kt_u32x4) __builtin_convertvector(turns * 0x1p24F, kt_i32x4) << 8);
}

// Fills the taps for a point that lies `offset` after the tap before the middle.
static void jagex_design_kernel(float *kernel, float offset, float cutoff) {
  kt_f32x4 distance = (kt_f32x4){1, 2, 3, 4} - (JAGEX_TAPS * 0.5F + offset);
  for (int i = 0; i < JAGEX_TAPS; i += KT_LANES, distance += (float)KT_LANES) {
    kt_f32x4 cosine = jagex_sine_of(distance * (1.0F / JAGEX_TAPS) + 0.25F);
    kt_f32x4 window = 0.34F + cosine * (0.5F + cosine * 0.16F);
    kt_f32x4 sinc = jagex_sine_of(distance * cutoff) / (distance * (float)KT_PI);
    kt_store(kernel + i, window * kt_select(distance == 0, kt_splat(2 * cutoff), sinc));
  }
}

// Weighs the samples around one. The taps are summed in two halves, which run side by side.
KT_INLINE kt_f32x4 jagex_weigh(const float *middle, const float *kernel) {
  const float *samples = middle + 1 - JAGEX_TAPS / 2;
  kt_f32x4 even = {0}, odd = {0};
  KT_UNROLL(8)
  for (int i = 0; i < JAGEX_TAPS; i += 2 * KT_LANES) {
    even += kt_load(samples + i) * kt_load(kernel + i);
    odd += kt_load(samples + i + KT_LANES) * kt_load(kernel + i + KT_LANES);
  }
  return even + odd;
}

bool jagex_sampler_prepare(jagex_sampler *sampler) {
  if (!sampler->designed) {
    for (int phase = 0; phase <= JAGEX_PHASES; phase++)
      jagex_design_kernel(sampler->kernels[phase], (float)phase / JAGEX_PHASES, JAGEX_CUTOFF);
    jagex_design_kernel(sampler->halving_kernel, 0, JAGEX_HALVING_CUTOFF);
    return sampler->designed = true;
  }
  if (jagex_sound_advance(&sampler->sound, sampler->sound.frames))
    return true;
  for (int i = 1; i < sampler->octave_count; i++) {
    jagex_octave *octave = &sampler->octaves[i];
    const float *wider = sampler->octaves[i - 1].samples;
    int32_t from = octave->made;
    octave->made = kt_least(from + JAGEX_HALVING_SLICE, octave->frames);
    for (int32_t at = from; at < octave->made; at++)
      octave->samples[at] = kt_sum(jagex_weigh(wider + (ptrdiff_t)2 * at, sampler->halving_kernel));
    if (octave->made > from)
      return true;
  }
  return false;
}

void jagex_sampler_read(const jagex_sampler *sampler, const jagex_speed *speed, int64_t frame,
                        int32_t count, float *output) {
  const float *samples = sampler->octaves[speed->octave].samples;
  uint64_t position = frame * speed->step;
  for (int32_t i = 0; i < count; i++, position += speed->step) {
    const float *middle = samples + (position >> 32);
    uint32_t phase = (uint32_t)position >> (32 - JAGEX_PHASE_BITS);
    float between = (float)((uint32_t)position << JAGEX_PHASE_BITS) * 0x1p-32F;
    kt_f32x4 before = jagex_weigh(middle, sampler->kernels[phase]);
    kt_f32x4 after = jagex_weigh(middle, sampler->kernels[phase + 1]);
    output[i] = kt_sum(before + (after - before) * between);
  }
}
