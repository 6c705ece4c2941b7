#include "sonant/sonant.h"

#include <stddef.h>

#include "sonant/stereo.h"

// A track lasts until its echo is down to a tenth. Below -84 dB, it is not mixed at all.
#define SONANT_END_OCTAVES (-3.321928094887362)
#define SONANT_SLEEP_OCTAVES (-14.0)

enum { LONGEST_RUN_UP_FRAMES = 120 * KT_SONG_RATE };

typedef struct {
  kt_instrument instrument;
  sonant_patch patch;
  sonant_voices voices;
  sonant_stereo stereo;
  int64_t echo_decay; // frames from the last note's end to sleep
  int64_t sleeps;
  double variant; // of the patch that the stereo is set to
  int64_t wakes;  // the first frame after a seek
} sonant_instrument;

static int64_t sonant_seek(kt_instrument *instrument, int64_t frame) {
  sonant_instrument *self = (sonant_instrument *)instrument;
  self->wakes = kt_block_start(frame - kt_least(self->echo_decay, LONGEST_RUN_UP_FRAMES));
  self->sleeps = 0;
  sonant_voices_seek(&self->voices, &self->patch, self->wakes);
  self->stereo.cleared = 0;
  return self->wakes;
}

static bool sonant_prepare(kt_instrument *instrument) {
  sonant_instrument *self = (sonant_instrument *)instrument;
  return sonant_stereo_clear(&self->stereo) ||
         sonant_cache_prepare(&self->voices.cache, self->wakes);
}

static void sonant_mix(kt_instrument *instrument, int64_t now, float *left, float *right) {
  sonant_instrument *self = (sonant_instrument *)instrument;
  sonant_mono mono = sonant_voices_sum(&self->voices, now);
  const sonant_reader *reader = &self->voices.reader;
  if (KT_FULL_CORE && self->variant != reader->variant) {
    self->variant = reader->variant;
    sonant_stereo_set(&self->stereo, &reader->patch, reader->cursor.part->row_frames);
  }
  if (self->voices.count)
    self->sleeps = now + KT_BLOCK + self->echo_decay;
  if (now < self->sleeps)
    sonant_stereo_mix(&self->stereo, mono, (double)now, (float *[]){left, right});
}

// Only what the arithmetic needs. The wrapper checks songs first, and says which value is wrong.
static bool patch_is_playable(const sonant_patch *patch) {
  double values[sizeof *patch / sizeof(double)];
  memcpy(values, patch, sizeof values);
  for (size_t i = 0; i < sizeof values / sizeof *values; i++) {
    bool is_tuning = i < 12 && i % 6 < 3;
    bool is_lfo_on_pitch = i * sizeof *values == offsetof(sonant_patch, lfo_on_pitch);
    double least = is_tuning ? -KT_MAX_NOTE_FRAMES : is_lfo_on_pitch ? -1 : 0;
    if (!(values[i] <= KT_MAX_NOTE_FRAMES && values[i] >= least))
      return false;
  }
  return sonant_note_frames(patch) <= KT_MAX_NOTE_FRAMES && patch->filter <= SONANT_NOTCH &&
         !kt_fraction(patch->filter) && patch->echo_amount <= 255;
}

kt_instrument *kt_sonant_open_instrument(kt_loader *loader, kt_bytes data, const kt_part *part) {
  sonant_instrument *self = KT_TAKE(loader, sonant_instrument, 1);
  if (!self)
    return NULL;
  sonant_patch *patch = &self->patch;
  memcpy(patch, data.at, KT_FULL_CORE && data.length < sizeof *patch ? 0 : sizeof *patch);
  // The longest note and the longest echo that commands can make.
  sonant_patch most = KT_FULL_CORE ? sonant_extreme_patch(patch, part, true) : *patch;
  sonant_patch least = KT_FULL_CORE ? sonant_extreme_patch(patch, part, false) : *patch;
  if (KT_FULL_CORE &&
      (data.length != sizeof *patch || !patch_is_playable(&most) || !patch_is_playable(&least))) {
    kt_refuse(loader, KT_INVALID, "a Sonant value is out of range");
    return NULL;
  }
  if (!sonant_voices_open(&self->voices, loader, patch, part, sonant_note_frames(&most)) ||
      !sonant_stereo_open(&self->stereo, loader, &most, part->row_frames))
    return NULL;
  self->stereo.may_widen = KT_FULL_CORE && part->knob_count;

  self->echo_decay = most.echo_amount < 255
                         ? sonant_stereo_decay(&self->stereo, &most, SONANT_SLEEP_OCTAVES)
                         : KT_ENDLESS;
  self->instrument.tail =
      sonant_note_frames(&most) + sonant_stereo_decay(&self->stereo, &most, SONANT_END_OCTAVES);
  self->instrument.seek = sonant_seek;
  self->instrument.prepare = sonant_prepare;
  self->instrument.mix = sonant_mix;
  return &self->instrument;
}
