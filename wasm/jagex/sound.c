#include "jagex/sound.h"

#include "core/maths.h"
#include "jagex/integers.h"

// A slice of work ends after this many blocks of single tones.
enum { JAGEX_SLICE_BLOCKS = 20 };

bool jagex_sound_open(jagex_sound *sound, kt_loader *loader, kt_bytes data) {
  if (!jagex_read_file(&sound->file, loader, data))
    return false;
  KT_UNROLL(1)
  for (int i = 0; i < JAGEX_TONES; i++) {
    const jagex_patch *patch = &sound->file.patches[i];
    sound->missing_waves |= jagex_tone_open(&sound->tones[i], loader, patch);
    sound->frames = kt_most(sound->frames, jagex_frames(patch->start_ms + patch->duration_ms));
  }
  sound->tables = KT_RESERVE(loader, jagex_tables, 1);
  return true;
}

static void jagex_add_tone(int32_t *restrict sum, const int32_t *restrict tone, int32_t count,
                           bool eight_bit) {
  if (eight_bit) {
    for (int32_t i = 0; i < count; i++)
      sum[i] = jagex_clamp(sum[i] + (jagex_clamp(tone[i], INT16_MAX) >> 8), INT8_MAX);
  } else {
    for (int32_t i = 0; i < count; i++)
      sum[i] += jagex_clamp(tone[i], INT16_MAX);
  }
}

// Returns how many tones sound in it.
static int jagex_mix_block(jagex_sound *sound) {
  int32_t sum[JAGEX_BLOCK] = {0}, scratch[JAGEX_BLOCK];
  int32_t now = sound->made;
  int32_t count = kt_least(JAGEX_BLOCK, sound->frames - now);
  int sounding = 0;
  for (jagex_tone *tone = sound->tones; tone < sound->tones + JAGEX_TONES; tone++) {
    int32_t from = kt_most(now, tone->start);
    int32_t frames = kt_least(now + count, tone->start + tone->frames) - from;
    if (frames <= 0)
      continue;
    const int32_t *part = jagex_tone_play(tone, sound->tables, from - tone->start, frames, scratch);
    jagex_add_tone(sum + (from - now), part, frames, sound->eight_bit);
    sounding++;
  }
  float *samples = sound->samples + now;
  float scale = sound->eight_bit ? 0x1p-7F : 0x1p-15F;
  for (int32_t i = 0; i < count; i++)
    samples[i] = (float)sum[i] * scale;
  sound->made += count;
  return sounding;
}

bool jagex_sound_advance(jagex_sound *sound, int32_t end) {
  if (sound->made >= end)
    return false;
  if (sound->missing_waves) {
    jagex_fill_tables(sound->tables, sound->missing_waves);
    sound->missing_waves = 0;
    return true;
  }
  for (int i = 0; !sound->made && i < JAGEX_TONES; i++) {
    if (jagex_tone_prepare(&sound->tones[i]))
      return true;
  }
  for (int blocks = 0; blocks < JAGEX_SLICE_BLOCKS && sound->made < end;)
    blocks += kt_most(jagex_mix_block(sound), 1);
  return true;
}
