// A song's OPL2 instrument: one voice or one drum, on a chip of its own.

#include "core/maths.h"
#include "core/resampler.h"
#include "opl2/chip.h"
#include "opl2/log.h"
#include "opl2/opl2.h"

// The instrument's data: values for the chip's registers.
typedef struct {
  uint8_t drums; // the depths, and the key of its drum if it is one
  uint8_t connection;
  uint8_t operators[2][5]; // in the order of opl2_operator_registers
} opl2_patch;

static const uint8_t opl2_operator_registers[] = {
    KT_OPL2_CHARACTER, KT_OPL2_LEVEL, KT_OPL2_ATTACK_DECAY, KT_OPL2_SUSTAIN_RELEASE, KT_OPL2_WAVE};

enum { OPL2_DRUM_KEYS = 0x1f, OPL2_SNARE_KEY = 8, OPL2_TOM_OR_HAT_KEYS = 5 };

enum {
  OPL2_LONGEST_TAIL = 10 * KT_SONG_RATE,
  OPL2_FILTER_FRAMES = 256, // more than the resampler looks ahead or back
};

// Brings one operator's peak, an eighth of the chip's range, to that of a typical Sonant note.
#define OPL2_VOICE_GAIN 3.2F

// The part as the chip plays it, at the chip's rate.
typedef struct {
  kt_source source;
  const kt_part *part;
  opl2_patch patch;
  int64_t unplayed;    // the song's frame from which events are yet to be played
  int64_t quiet_since; // the sample since which the chip has been silent
  uint32_t channel;    // of the latest note
  kt_opl2_chip chip;
} opl2_performer;

typedef struct {
  kt_instrument instrument;
  kt_source *resampled;
  int64_t resampled_frame; // the next that it gives
  int64_t ring_frames;     // the longest that a note sounds after its release
  opl2_performer performer;
} opl2_instrument;

static int64_t opl2_sample_at(int64_t frame) {
  return frame / KT_SONG_RATE * KT_OPL2_RATE + frame % KT_SONG_RATE * KT_OPL2_RATE / KT_SONG_RATE;
}

// The block and the frequency number, as registers B0 and A0 hold them. The lowest block is the
// finest, but block 0 drops the number's last bit. A note above the range comes down by octaves.
static uint32_t opl2_pitch_of(int note) {
  double frequency = KT_NOTE_128_HZ * kt_exp2((note - 128) / 12.0) * 0x1p19 / KT_OPL2_RATE;
  uint32_t block = 1;
  for (; frequency >= 1023.5; block++)
    frequency /= 2;
  return (uint32_t)kt_least(block, 7) << 10 | (uint32_t)(frequency + 0.5);
}

static void tune_opl2_channel(kt_opl2_chip *chip, uint32_t channel, uint32_t registers) {
  kt_opl2_set(chip, KT_OPL2_FREQUENCY + channel, registers);
  kt_opl2_set(chip, KT_OPL2_KEY_BLOCK + channel, registers >> 8);
}

static void play_opl2_event(opl2_performer *self, uint32_t note) {
  kt_opl2_chip *chip = &self->chip;
  uint32_t drum = self->patch.drums & OPL2_DRUM_KEYS;
  if (drum) {
    uint8_t struck = self->patch.drums | KT_OPL2_RHYTHM;
    kt_opl2_set(chip, KT_OPL2_DRUMS, struck & ~drum);
    if (!kt_is_pitch(note))
      return;
    // The snare's tone is an octave above its oscillator.
    uint32_t pitch = opl2_pitch_of((int)note - (drum == OPL2_SNARE_KEY ? 12 : 0));
    for (uint32_t channel = KT_OPL2_BASS_DRUM; channel < KT_OPL2_CHANNELS; channel++)
      tune_opl2_channel(chip, channel, pitch);
    kt_opl2_set(chip, KT_OPL2_DRUMS, struck);
    // Three drums borrow these two oscillators. Left to run free, they would differ after a seek.
    chip->state.channels[KT_OPL2_HAT_SNARE].operators[KT_OPL2_MODULATOR].phase = 0;
    chip->state.channels[KT_OPL2_TOM_CYMBAL].operators[KT_OPL2_CARRIER].phase = 0;
  } else {
    uint8_t address = KT_OPL2_KEY_BLOCK + self->channel;
    kt_opl2_set(chip, address, chip->state.registers[address] & ~KT_OPL2_KEY);
    if (!kt_is_pitch(note))
      return;
    self->channel = (self->channel + 1) % KT_OPL2_CHANNELS;
    tune_opl2_channel(chip, self->channel, opl2_pitch_of((int)note) | KT_OPL2_KEY << 8);
  }
}

static bool opl2_is_sounding(const opl2_performer *self) {
  const kt_opl2_state *state = &self->chip.state;
  bool is_sounding = state->stale;
  for (int i = 0; i < 2 * KT_OPL2_CHANNELS; i++)
    is_sounding |= !kt_opl2_is_off(&state->channels[i / 2].operators[i % 2]);
  return is_sounding;
}

static uint32_t perform_opl2_part(kt_source *source, float *left, float *right, uint32_t count) {
  (void)right;
  opl2_performer *self = (opl2_performer *)source;
  int64_t start = (int64_t)self->chip.state.sample;
  int64_t end = start + count;
  // A key goes down a sample early, since the chip's output is a sample late.
  int64_t horizon = (end + 1) / KT_OPL2_RATE * KT_SONG_RATE +
                    kt_divide_up((end + 1) % KT_OPL2_RATE * KT_SONG_RATE, KT_OPL2_RATE);
  for (int64_t now = start; now < end;) {
    kt_event event;
    bool has_event = kt_part_next(self->part, self->unplayed, horizon, &event);
    int64_t until = has_event ? kt_most(opl2_sample_at(event.frame) - 1, now) : end;
    if (opl2_is_sounding(self))
      self->quiet_since = until;
    kt_opl2_run(&self->chip, left + (now - start), until - now);
    now = until;
    if (has_event)
      play_opl2_event(self, event.note);
    self->unplayed = has_event ? event.frame + 1 : kt_most(self->unplayed, horizon);
  }
  return count;
}

// Only a silent chip is moved, so its clocks are all that changes.
static int64_t move_opl2_performer(kt_source *source, int64_t sample) {
  ((opl2_performer *)source)->chip.state.sample = sample;
  return sample;
}

static int64_t opl2_rows_once(const kt_part *part) {
  return kt_most((int64_t)part->step_count * KT_PATTERN_ROWS, part->loop_end);
}

// The start of the note that is held at a frame, or else that frame. If a whole pass has no event,
// the last one came before the loop.
static int64_t opl2_held_since(const kt_part *part, int64_t frame) {
  int64_t once = opl2_rows_once(part) * part->row_frames;
  kt_event event;
  bool found = kt_part_previous(part, frame - once, frame, &event) ||
               kt_part_previous(part, 0, kt_least(frame, once), &event);
  return found && kt_is_pitch(event.note) ? event.frame : frame;
}

// The channel of the last note before a frame, so that a seek leaves every note on its own.
static uint32_t opl2_channel_before(const kt_part *part, int64_t frame) {
  int64_t rows =
      kt_least(kt_divide_up(frame, part->row_frames), opl2_rows_once(part) + part->repeated_rows);
  // Nine passes of the loop come round to the same channel.
  int64_t round = KT_OPL2_CHANNELS * (part->loop_end - part->loop_start);
  int64_t looped = kt_least(rows - part->loop_end, part->repeated_rows);
  uint32_t notes = 0;
  for (int64_t row = 0; row < rows; row++) {
    notes += kt_is_pitch(kt_part_note(part, row));
    if (row + 1 == part->loop_end && looped > 0)
      row += looped - looped % round;
  }
  return notes % KT_OPL2_CHANNELS;
}

static int64_t seek_opl2_instrument(kt_instrument *instrument, int64_t frame) {
  opl2_instrument *self = (opl2_instrument *)instrument;
  opl2_performer *performer = &self->performer;
  const kt_part *part = performer->part;
  kt_opl2_chip *chip = &performer->chip;
  kt_opl2_reset(chip);
  kt_opl2_set(chip, KT_OPL2_TEST, KT_OPL2_WAVES_ON);
  kt_opl2_set(chip, KT_OPL2_DRUMS, performer->patch.drums & ~(OPL2_DRUM_KEYS | KT_OPL2_RHYTHM));
  for (uint32_t channel = 0; channel < KT_OPL2_CHANNELS; channel++) {
    kt_opl2_set(chip, KT_OPL2_CONNECTION + channel, performer->patch.connection);
    for (uint32_t i = 0; i < 10; i++)
      kt_opl2_set(chip, opl2_operator_registers[i % 5] + kt_opl2_offset(channel, i / 5),
                  performer->patch.operators[i / 5][i % 5]);
  }

  // Go back to the start of the earliest note that can still be heard. One that has been held for
  // longer than any envelope takes is struck late.
  int64_t from = kt_most(frame - self->ring_frames, 0);
  performer->unplayed = opl2_held_since(part, from);
  performer->channel = opl2_channel_before(part, performer->unplayed);
  performer->quiet_since = -KT_ENDLESS;
  self->resampled_frame = -1;
  return kt_block_start(kt_most(performer->unplayed, from - KT_MAX_NOTE_FRAMES) -
                        OPL2_FILTER_FRAMES);
}

static void mix_opl2_instrument(kt_instrument *instrument, int64_t now, float *left, float *right) {
  opl2_instrument *self = (opl2_instrument *)instrument;
  opl2_performer *performer = &self->performer;
  int64_t frames_left = performer->part->end + instrument->tail - now;
  bool is_silent = opl2_sample_at(now - OPL2_FILTER_FRAMES) > performer->quiet_since;
  kt_event event;
  if (frames_left <= 0 ||
      (is_silent && !kt_part_next(performer->part, performer->unplayed,
                                  now + KT_BLOCK + OPL2_FILTER_FRAMES, &event))) {
    performer->unplayed = kt_most(performer->unplayed, now + KT_BLOCK);
    return;
  }

  kt_source *resampled = self->resampled;
  float block[KT_BLOCK];
  if (self->resampled_frame != now)
    resampled->read(resampled, block, NULL, now - resampled->seek(resampled, now));
  resampled->read(resampled, block, NULL, KT_BLOCK);
  self->resampled_frame = now + KT_BLOCK;

  // The chip doubles its drums. A release that outlasts the tail fades out with it.
  float gain = performer->patch.drums & OPL2_DRUM_KEYS ? OPL2_VOICE_GAIN / 2 : OPL2_VOICE_GAIN;
  float fade_frames = instrument->tail < self->ring_frames ? KT_SONG_RATE : 1;
  kt_f32x4 remaining = (float)frames_left - (kt_f32x4){0, 1, 2, 3};
  for (int i = 0; i < KT_BLOCK; i += KT_LANES, remaining -= (float)KT_LANES) {
    kt_f32x4 fade = kt_min(kt_max(remaining / fade_frames, kt_splat(0)), kt_splat(1));
    kt_f32x4 sound = kt_load(block + i) * fade * gain;
    kt_store(left + i, kt_load(left + i) + sound);
    kt_store(right + i, kt_load(right + i) + sound);
  }
}

// How long the slowest operator that is heard takes to fall silent. Key scaling only shortens that.
static int64_t opl2_ring_frames(const opl2_patch *patch) {
  uint32_t drum = patch->drums & OPL2_DRUM_KEYS;
  bool is_modulator_alone = drum & OPL2_TOM_OR_HAT_KEYS;
  uint32_t rate = patch->operators[!is_modulator_alone][3] & 15;
  if (!drum && patch->connection & 1)
    rate = kt_least(rate, patch->operators[KT_OPL2_MODULATOR][3] & 15);
  int64_t samples = (int64_t)KT_OPL2_SILENT << 13 >> rate;
  return rate ? samples * KT_SONG_RATE / KT_OPL2_RATE + OPL2_FILTER_FRAMES : KT_MAX_NOTE_FRAMES;
}

kt_instrument *kt_opl2_open_instrument(kt_loader *loader, kt_bytes data, const kt_part *part) {
  if (data.length != sizeof(opl2_patch)) {
    kt_refuse(loader, KT_INVALID, "an OPL2 instrument must have 12 bytes");
    return NULL;
  }
  opl2_instrument *self = KT_TAKE(loader, opl2_instrument, 1);
  if (!self)
    return NULL;
  opl2_performer *performer = &self->performer;
  performer->source = (kt_source){.rate = KT_OPL2_RATE,
                                  .channels = 1,
                                  .frames = KT_ENDLESS,
                                  .read = perform_opl2_part,
                                  .seek = move_opl2_performer};
  performer->part = part;
  memcpy(&performer->patch, data.at, sizeof(opl2_patch));
  kt_opl2_init(&performer->chip);
  self->ring_frames = opl2_ring_frames(&performer->patch);
  self->instrument = (kt_instrument){.tail = kt_least(self->ring_frames, OPL2_LONGEST_TAIL),
                                     .seek = seek_opl2_instrument,
                                     .mix = mix_opl2_instrument};
  self->resampled = kt_resample(loader, &performer->source, KT_SONG_RATE);
  return self->resampled ? &self->instrument : NULL;
}
