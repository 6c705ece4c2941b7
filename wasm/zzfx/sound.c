#include "zzfx/sound.h"

#include "core/maths.h"
#include "core/simd.h"

#define ZZFX_MASTER_VOLUME 0.3

// A sample past this comes of an unstable filter or a negative curve, and is on its way to
// infinity.
#define ZZFX_LOUDEST 1e9F

enum {
  ZZFX_LONGEST_KEPT = 1 << 18, // 6 seconds
  ZZFX_SMALLEST_RING = 1 << 16,
};

// A straight stretch of the envelope.
typedef struct {
  double level, slope;
  int32_t until;
} zzfx_stage;

int32_t zzfx_room(const zzfx_values *longest) {
  int32_t frames = zzfx_whole(zzfx_length(longest));
  int32_t ring = zzfx_whole(longest->delay * ZZFX_RATE) + ZZFX_SMALLEST_RING;
  int32_t room = frames > ZZFX_LONGEST_KEPT && ring < frames ? ring : frames;
  return (room / ZZFX_RUN + 1) * ZZFX_RUN;
}

bool zzfx_open_sound(zzfx_sound *sound, kt_loader *loader, const zzfx_values *longest) {
  sound->most = zzfx_whole(zzfx_length(longest));
  sound->room = zzfx_room(longest);
  sound->samples = KT_RESERVE(loader, float, sound->room + KT_LANES);
  return sound->samples;
}

void zzfx_restart(zzfx_sound *sound) {
  const zzfx_values *values = &sound->patch.named;
  int32_t frames = zzfx_whole(zzfx_length(values));
  sound->frames = frames < sound->most ? frames : sound->most;
  sound->made = sound->since_taken = 0;
  sound->oscillator = (zzfx_oscillator){0};
  sound->held = sound->memory[0] = sound->memory[1] = 0;

  // The Audio EQ Cookbook's high-pass or low-pass, with a Q of 2.
  double turns = __builtin_fabs(values->filter) * (2.0 / ZZFX_RATE);
  double cosine = kt_sin_turns(turns + 0.25);
  double alpha = kt_sin_turns(turns) / 4;
  sound->zero = values->filter < 0 ? 2 : -2;
  sound->gain = (2 - sound->zero * cosine) / 4 / (1 + alpha);
  sound->poles[0] = 2 * cosine / (1 + alpha);
  sound->poles[1] = (alpha - 1) / (1 + alpha);
}

static zzfx_stage zzfx_stage_at(const zzfx_sound *sound, int32_t frame) {
  const zzfx_values *values = &sound->patch.named;
  double attack = zzfx_attack(values);
  double decay = values->decay * ZZFX_RATE;
  double level = values->sustain_volume;
  double end = attack, slope = 1 / attack, at_end = 1;
  if (frame >= end) {
    end += decay;
    slope = (level - 1) / decay;
    at_end = level;
  }
  if (frame >= end) {
    end += values->sustain * ZZFX_RATE;
    slope = 0;
  }
  if (frame >= end) {
    end = sound->frames - values->delay * ZZFX_RATE;
    slope = -level / (values->release * ZZFX_RATE);
    at_end = 0;
  }
  if (frame >= end)
    return (zzfx_stage){0, 0, sound->frames};
  return (zzfx_stage){at_end + slope * (frame - end), slope, zzfx_whole(__builtin_ceil(end))};
}

static void zzfx_apply_envelope(const zzfx_values *values, zzfx_stage stage, int32_t from,
                                float *samples, int32_t count) {
  double volume = values->volume * ZZFX_MASTER_VOLUME;
  float level = (float)(stage.level * volume), slope = (float)(stage.slope * volume);
  float depth = zzfx_period(values) ? (float)values->tremolo : 0;
  double period = depth ? __builtin_trunc(values->repeat_time * ZZFX_RATE) : 1;
  uint32_t step = (uint32_t)(int64_t)(0x1p32 / period);
  kt_u32x4 phase = (uint32_t)(int64_t)(from * 0x1p32 / period) + step * (kt_u32x4){0, 1, 2, 3};
  kt_f32x4 frames = {0, 1, 2, 3};
  for (int32_t i = 0; i < count;
       i += KT_LANES, frames += (float)KT_LANES, phase += KT_LANES * step) {
    kt_f32x4 shaped = kt_load(samples + i) * (level + frames * slope);
    if (depth)
      shaped *= (1 - depth) + depth * kt_sine(phase);
    kt_store(samples + i, kt_select(kt_abs(shaped) < ZZFX_LOUDEST, shaped, kt_splat(0)));
  }
}

// The bit crush holds a sample, and the echo and the filter run only on those that it takes.
static void zzfx_apply_effects(zzfx_sound *sound, float *samples, int32_t to) {
  const zzfx_values *values = &sound->patch.named;
  int32_t crush = zzfx_whole(__builtin_fabs(values->bit_crush * 100));
  double delay = values->delay * ZZFX_RATE;
  bool is_filtered = values->filter && !values->zzfxm;
  if (crush <= 1 && !delay && !is_filtered)
    return;
  int32_t lap = sound->made - (int32_t)(samples - sound->samples);
  for (int32_t frame = sound->made; frame < to; frame++, samples++) {
    if (++sound->since_taken >= crush) {
      sound->since_taken = 0;
      double sample = *samples;
      if (delay > 0 && frame >= delay) {
        int32_t at = (int32_t)(frame - delay) - lap;
        double left = sound->frames - frame;
        sample +=
            sound->samples[at < 0 ? at + sound->room : at] * (left < delay ? left / delay : 1);
      }
      // An echo of what is yet to come silences ZzFX.
      sample *= delay > 0 ? 0.5 : !delay;
      if (is_filtered) {
        double input = sample * sound->gain;
        sample = input + sound->memory[0];
        sound->memory[0] = input * sound->zero + sound->memory[1] + sample * sound->poles[0];
        sound->memory[1] = input + sample * sound->poles[1];
      }
      sound->held = __builtin_fabs(sample) < ZZFX_LOUDEST ? (float)sample : 0;
    }
    *samples = sound->held;
  }
}

void zzfx_reach(zzfx_sound *sound, int32_t end) {
  const zzfx_values *values = &sound->patch.named;
  while (sound->made < end && sound->made < sound->frames) {
    int32_t from = sound->made;
    float *samples = sound->samples + from % sound->room;
    zzfx_stage stage = zzfx_stage_at(sound, from);
    int32_t to = (from / ZZFX_RUN + 1) * ZZFX_RUN;
    to = stage.until < to ? stage.until : to;
    to = zzfx_oscillate(&sound->oscillator, values, from, to, samples);
    zzfx_apply_envelope(values, stage, from, samples, to - from);
    zzfx_apply_effects(sound, samples, to);
    sound->made = to;
  }
}

const float *zzfx_read(zzfx_sound *sound, int32_t frame, int32_t *count) {
  int32_t at = frame % sound->room;
  *count = *count < sound->room - at ? *count : sound->room - at;
  zzfx_reach(sound, frame + *count);
  return sound->samples + at;
}
