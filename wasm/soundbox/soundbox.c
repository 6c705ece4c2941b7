#include "soundbox/soundbox.h"

#include <string.h>

#include "soundbox/filter.h"
#include "soundbox/stereo.h"
#include "soundbox/voices.h"

// A track lasts until its echo is down to a tenth, as Sonant's does. A seek hears it down to -84
// dB.
#define SOUNDBOX_END_OCTAVES (-3.321928094887362)
#define SOUNDBOX_RUN_UP_OCTAVES (-14.0)

enum { SOUNDBOX_FILTER_RUN_UP = KT_SONG_RATE, SOUNDBOX_LONGEST_RUN_UP = 120 * KT_SONG_RATE };

typedef struct {
  kt_instrument instrument;
  soundbox_patch written, patch; // before any command, and now
  int64_t run_up;
  kt_cursor cursor;
  soundbox_filter filter;
  soundbox_stereo stereo;
  soundbox_voices voices;
} soundbox_instrument;

static void tune_soundbox(soundbox_instrument *self) {
  double row_frames = self->voices.part->row_frames;
  self->filter.lfo_rate = soundbox_sweep_rate(self->patch.lfo_speed, row_frames);
  soundbox_stereo_tune(&self->stereo, &self->patch, row_frames);
}

static int64_t seek_soundbox(kt_instrument *instrument, int64_t frame) {
  soundbox_instrument *self = (soundbox_instrument *)instrument;
  int64_t wakes = kt_block_start(frame - self->run_up);
  kt_seek_cursor(&self->cursor, self->voices.part, wakes);
  self->patch = self->written;
  self->filter.low = self->filter.band = 0;
  tune_soundbox(self);
  soundbox_voices_clear(&self->voices);
  soundbox_stereo_clear(&self->stereo);
  return wakes;
}

// Takes the events of one frame, and returns that of the next, or `end`.
static int64_t follow_soundbox_events(soundbox_instrument *self, int64_t now, int64_t end) {
  kt_event event;
  while (kt_next_event(&self->cursor, now + 1, &event)) {
    if (event.type == KT_CHANGE) {
      ((uint8_t *)&self->patch)[event.number] = (uint8_t)event.value;
      tune_soundbox(self);
    } else {
      soundbox_voices_follow(&self->voices, &event, &self->patch.timbre);
    }
  }
  return kt_peek_event(&self->cursor, end, &event) ? event.frame : end;
}

// A block is played in spans, within which nothing changes.
static void mix_soundbox(kt_instrument *instrument, int64_t now, float *left, float *right) {
  soundbox_instrument *self = (soundbox_instrument *)instrument;
  const soundbox_patch *patch = &self->patch;
  int64_t end = now + KT_BLOCK;
  int64_t next = follow_soundbox_events(self, now, end);
  if (next == end && !self->voices.count && !soundbox_stereo_rings(&self->stereo))
    return;

  bool is_fed = false;
  for (uint32_t frames; now < end; now += frames) {
    if (now == next)
      next = follow_soundbox_events(self, now, end);
    frames = soundbox_stereo_span(&self->stereo, next - now);
    frames = soundbox_filter_span(&self->filter, patch, now, frames);
    const float *dry = soundbox_voices_sum(&self->voices, now, frames);
    _Alignas(KT_ALIGNMENT) float filtered[KT_BLOCK];
    bool filters = self->voices.count || soundbox_filter_rings(&self->filter);
    if (filters)
      soundbox_filter_run(&self->filter, patch, now, dry, filtered, frames);
    soundbox_stereo_run(&self->stereo, patch, now, dry, filters ? filtered : NULL, frames);
    is_fed |= filters;
  }
  soundbox_stereo_mix(&self->stereo, is_fed, left, right);
}

// Raises each value to the most that a command sets it to. Fails if any has no meaning.
static bool find_utmost_patch(soundbox_patch *patch, const kt_part *part) {
  uint8_t *values = (uint8_t *)patch;
  for (const kt_knob *knob = part->knobs; knob < part->knobs + part->knob_count; knob++) {
    if (knob->number >= sizeof *patch || !(knob->least >= 0 && knob->most <= UINT8_MAX))
      return false;
    values[knob->number] = kt_most(values[knob->number], (uint8_t)knob->most);
  }
  return (patch->timbre.osc1_waveform | patch->timbre.osc2_waveform | patch->lfo_waveform) <=
         SOUNDBOX_TRIANGLE;
}

// The frames that the echo takes to fall to the level 2^octaves. One that never falls is given the
// time of the slowest one that does.
static int64_t soundbox_echo_decay(const soundbox_patch *patch, double frames, double octaves) {
  double gain = (double)kt_least(kt_most(patch->echo_amount, 1), 254) / 255;
  return (int64_t)(frames * __builtin_ceil(octaves / kt_log2(gain)));
}

kt_instrument *kt_soundbox_open_instrument(kt_loader *loader, kt_bytes data, const kt_part *part) {
  soundbox_instrument *self = KT_TAKE(loader, soundbox_instrument, 1);
  if (!self)
    return NULL;
  if (data.length == sizeof self->written)
    memcpy(&self->written, data.at, sizeof self->written);
  soundbox_patch utmost = self->written;
  if (data.length != sizeof utmost || !find_utmost_patch(&utmost, part)) {
    kt_refuse(loader, KT_INVALID, "a SoundBox value is out of range");
    return NULL;
  }
  int32_t longest = soundbox_note_frames(&utmost.timbre);
  double echo = soundbox_echo_frames(&utmost, part->row_frames);
  if (!soundbox_voices_open(&self->voices, loader, part, longest) ||
      !soundbox_stereo_open(&self->stereo, loader, echo))
    return NULL;

  int64_t memory = soundbox_echo_decay(&utmost, echo, SOUNDBOX_RUN_UP_OCTAVES);
  self->run_up = longest + SOUNDBOX_FILTER_RUN_UP + kt_least(memory, SOUNDBOX_LONGEST_RUN_UP);
  self->instrument.tail = longest + soundbox_echo_decay(&utmost, echo, SOUNDBOX_END_OCTAVES);
  self->instrument.effort = 1;
  self->instrument.seek = seek_soundbox;
  self->instrument.mix = mix_soundbox;
  return &self->instrument;
}
