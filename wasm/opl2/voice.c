#include "opl2/voice.h"

#include "core/maths.h"
#include "core/resampler.h"
#include "opl2/chip.h"
#include "opl2/log.h"

static const uint8_t opl2_operator_registers[] = {
    KT_OPL2_CHARACTER, KT_OPL2_LEVEL, KT_OPL2_ATTACK_DECAY, KT_OPL2_SUSTAIN_RELEASE, KT_OPL2_WAVE};

enum { OPL2_DRUM_KEYS = 0x1f, OPL2_SNARE_KEY = 8, OPL2_TOM_OR_HAT_KEYS = 5 };

enum {
  OPL2_LONGEST_TAIL = 10 * KT_SONG_RATE,
  OPL2_FILTER_FRAMES = 256, // more than the resampler looks ahead or back
  OPL2_RAMP_SAMPLES = 64,   // between the steps of a slide or a fade
  OPL2_LEAST_TURNS = 3,
};

// Brings one operator's peak, an eighth of the chip's range, to that of a typical Sonant note.
#define OPL2_VOICE_GAIN 3.2F

// A column has some channels to itself, and its notes take them in turn.
typedef struct {
  kt_note note;
  bool has_note;
  bool moves;                   // the chip has yet to get the end of its tweens
  uint32_t first_channel, turn; // channels count on through the chips
} opl2_column;

// The part as the chips play it, at their rate.
typedef struct {
  kt_producer producer;
  const kt_part *part;
  kt_cursor cursor;
  kt_opl2_patch written, patch; // before commands, and after them
  uint32_t place;               // of the patch in the instrument's data
  int64_t quiet_since;          // the sample since which the chips have been silent
  opl2_column columns[KT_MAX_COLUMNS];
  uint32_t turns; // channels of each
  kt_opl2_chip *chips;
  uint32_t chip_count;
} opl2_performer;

typedef struct {
  kt_instrument instrument;
  kt_producer *resampled;
  int64_t resampled_frame; // the next that it gives
  int64_t ring_frames;     // the longest that a note sounds after its release
  opl2_performer performer;
} opl2_voice;

static int64_t opl2_sample_at(int64_t frame) {
  return frame / KT_SONG_RATE * KT_OPL2_RATE + frame % KT_SONG_RATE * KT_OPL2_RATE / KT_SONG_RATE;
}

// The block and the frequency number, as registers B0 and A0 hold them. The lowest block is the
// finest, but block 0 drops the number's last bit. A note above the range comes down by octaves.
static uint32_t opl2_pitch_of(double note) {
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

static kt_opl2_chip *opl2_chip_of(const opl2_performer *self, const opl2_column *column) {
  return &self->chips[column->first_channel / KT_OPL2_CHANNELS];
}

static uint32_t opl2_channel_of(const opl2_column *column) {
  return column->first_channel % KT_OPL2_CHANNELS + column->turn;
}

static void dim_opl2_channel(kt_opl2_chip *chip, uint32_t channel, bool is_additive, float volume) {
  const double steps_an_octave = 32;
  uint32_t dimming =
      volume > 0x1p-12F ? (uint32_t)(0.5 - kt_log2(volume) * steps_an_octave) : KT_OPL2_SILENT;
  kt_opl2_operator *operators = chip->state.channels[channel].operators;
  operators[KT_OPL2_MODULATOR].dimming = is_additive ? dimming : 0;
  operators[KT_OPL2_CARRIER].dimming = dimming;
  chip->state.stale |= 1U << channel;
}

// Gives the chip the pitch and the volume that a column's note has at a frame.
static void voice_opl2_note(opl2_performer *self, opl2_column *column, int64_t frame,
                            bool strikes) {
  const kt_note *note = &column->note;
  kt_opl2_chip *chip = opl2_chip_of(self, column);
  const kt_opl2_patch *patch = &self->patch;
  double pitch = (patch->fixed_note ? patch->fixed_note : note->number) + self->part->tuning +
                 kt_tween_at(&note->slide, frame);
  pitch += patch->semitones + patch->cents / 100.0;
  float volume = kt_tween_at(&note->volume, frame);
  column->moves = kt_tween_moves(&note->slide, frame) || kt_tween_moves(&note->volume, frame);
  uint32_t drum = self->patch.drums & OPL2_DRUM_KEYS;
  if (drum) {
    // The snare's tone is an octave above its oscillator.
    uint32_t registers = opl2_pitch_of(pitch - (drum == OPL2_SNARE_KEY ? 12 : 0));
    for (uint32_t channel = KT_OPL2_BASS_DRUM; channel < KT_OPL2_CHANNELS; channel++) {
      tune_opl2_channel(chip, channel, registers);
      dim_opl2_channel(chip, channel, channel != KT_OPL2_BASS_DRUM, volume);
    }
  } else {
    uint32_t channel = opl2_channel_of(column);
    uint32_t key = strikes ? KT_OPL2_KEY : chip->state.registers[KT_OPL2_KEY_BLOCK + channel];
    tune_opl2_channel(chip, channel, opl2_pitch_of(pitch) | (key & KT_OPL2_KEY) << 8);
    dim_opl2_channel(chip, channel, self->patch.connection & 1, volume);
  }
}

static void release_opl2_note(opl2_performer *self, const opl2_column *column) {
  kt_opl2_chip *chip = opl2_chip_of(self, column);
  uint8_t address = KT_OPL2_KEY_BLOCK + opl2_channel_of(column);
  if (self->patch.drums & OPL2_DRUM_KEYS)
    kt_opl2_set(chip, KT_OPL2_DRUMS, (self->patch.drums & ~OPL2_DRUM_KEYS) | KT_OPL2_RHYTHM);
  else
    kt_opl2_set(chip, address, chip->state.registers[address] & ~KT_OPL2_KEY);
}

static void strike_opl2_note(opl2_performer *self, const kt_event *event) {
  opl2_column *column = &self->columns[event->column];
  kt_opl2_chip *chip = opl2_chip_of(self, column);
  bool is_drum = self->patch.drums & OPL2_DRUM_KEYS;
  // The chip has each drum once, so the columns take it from each other.
  for (uint32_t i = 0; is_drum && i < KT_MAX_COLUMNS; i++)
    self->columns[i].has_note = false;
  release_opl2_note(self, column);
  column->note = kt_start_note(event);
  column->has_note = true;
  column->turn = (column->turn + 1) % self->turns;
  voice_opl2_note(self, column, event->frame, true);
  if (is_drum) {
    kt_opl2_set(chip, KT_OPL2_DRUMS, self->patch.drums | KT_OPL2_RHYTHM);
    // Three drums borrow these two oscillators. Left to run free, they would differ after a seek.
    chip->state.channels[KT_OPL2_HAT_SNARE].operators[KT_OPL2_MODULATOR].phase = 0;
    chip->state.channels[KT_OPL2_TOM_CYMBAL].operators[KT_OPL2_CARRIER].phase = 0;
  }
}

static void write_opl2_patch(opl2_performer *self) {
  const kt_opl2_patch *patch = &self->patch;
  for (kt_opl2_chip *chip = self->chips; chip < self->chips + self->chip_count; chip++) {
    for (uint32_t channel = 0; channel < KT_OPL2_CHANNELS; channel++) {
      kt_opl2_set(chip, KT_OPL2_CONNECTION + channel, patch->connection);
      for (uint32_t i = 0; i < 10; i++)
        kt_opl2_set(chip, opl2_operator_registers[i % 5] + kt_opl2_offset(channel, i / 5),
                    patch->operators[i / 5][i % 5]);
    }
  }
}

// A value's number is 256 times the place of its byte in the data, plus the mask of its bits.
static void change_opl2_patch(const opl2_performer *self, kt_opl2_patch *patch, uint32_t number,
                              float value) {
  uint32_t place = number / 256 - self->place;
  uint8_t mask = number % 256;
  uint8_t *bytes = (uint8_t *)patch;
  if (place && place < offsetof(kt_opl2_patch, fixed_note) && value >= 0 && value < 256)
    bytes[place] = (bytes[place] & ~mask) | ((uint8_t)value & mask);
}

static void play_opl2_event(opl2_performer *self, const kt_event *event) {
  if (event->type == KT_CHANGE) {
    change_opl2_patch(self, &self->patch, event->number, event->value);
    write_opl2_patch(self);
  } else if (event->type == KT_NOTE_ON) {
    strike_opl2_note(self, event);
  } else {
    for (uint32_t i = 0; i < KT_MAX_COLUMNS; i++) {
      opl2_column *column = &self->columns[i];
      if (!column->has_note || (event->column != i && event->type != KT_CLOSE))
        continue;
      kt_steer_note(&column->note, event);
      if (kt_releases(event, i))
        release_opl2_note(self, column);
      else if (event->type == KT_NOTE_VOLUME || event->type == KT_NOTE_SLIDE)
        voice_opl2_note(self, column, event->frame, false);
    }
  }
}

static bool opl2_is_sounding(const opl2_performer *self) {
  for (uint32_t i = 0; i < self->chip_count; i++) {
    if (kt_opl2_is_sounding(&self->chips[i]))
      return true;
  }
  return false;
}

// The first frame of the song that is at or after a sample.
static int64_t opl2_frame_at(int64_t sample) {
  return sample / KT_OPL2_RATE * KT_SONG_RATE +
         kt_divide_up(sample % KT_OPL2_RATE * KT_SONG_RATE, KT_OPL2_RATE);
}

// Steps the tweens, if that is due at this sample, and returns the sample at which it next is.
static int64_t move_opl2_notes(opl2_performer *self, int64_t sample) {
  int64_t next = KT_ENDLESS;
  for (uint32_t rest = self->part->columns; rest; rest &= rest - 1) {
    opl2_column *column = &self->columns[__builtin_ctz(rest)];
    if (!column->has_note || !column->moves)
      continue;
    if (sample % OPL2_RAMP_SAMPLES == 0)
      voice_opl2_note(self, column, opl2_frame_at(sample), false);
    next = (sample / OPL2_RAMP_SAMPLES + 1) * OPL2_RAMP_SAMPLES;
  }
  return next;
}

static void run_opl2_chips(opl2_performer *self, float *out, uint32_t count) {
  kt_opl2_run(self->chips, out, count);
  for (kt_opl2_chip *chip = self->chips + 1; chip < self->chips + self->chip_count; chip++) {
    float more[KT_RESAMPLER_CHUNK];
    kt_opl2_run(chip, more, count);
    for (uint32_t i = 0; i < count; i++)
      out[i] += more[i];
  }
}

// Only the resampler reads this, a chunk at a time.
static uint32_t perform_opl2_part(kt_producer *producer, float *left, float *right,
                                  uint32_t count) {
  (void)right;
  opl2_performer *self = (opl2_performer *)producer;
  int64_t start = (int64_t)self->chips->state.sample;
  int64_t end = start + count;
  for (int64_t now = start; now < end;) {
    int64_t stop = kt_least(move_opl2_notes(self, now), end);
    kt_event event;
    // A key goes down a sample early, since the chip's output is a sample late.
    bool has_event = kt_next_event(&self->cursor, opl2_frame_at(stop + 1), &event);
    int64_t until = has_event ? kt_most(opl2_sample_at(event.frame) - 1, now) : stop;
    if (opl2_is_sounding(self))
      self->quiet_since = until;
    run_opl2_chips(self, left + (now - start), until - now);
    now = until;
    if (has_event)
      play_opl2_event(self, &event);
  }
  return count;
}

// Only silent chips are moved, so their clocks are all that changes.
static int64_t move_opl2_performer(kt_producer *producer, int64_t sample) {
  opl2_performer *self = (opl2_performer *)producer;
  for (uint32_t i = 0; i < self->chip_count; i++)
    self->chips[i].state.sample = sample;
  return sample;
}

static int64_t seek_opl2_voice(kt_instrument *instrument, int64_t frame) {
  opl2_voice *self = (opl2_voice *)instrument;
  opl2_performer *performer = &self->performer;
  const kt_part *part = performer->part;
  performer->patch = performer->written;
  for (uint32_t i = 0; i < performer->chip_count; i++) {
    kt_opl2_chip *chip = &performer->chips[i];
    kt_opl2_reset(chip);
    kt_opl2_set(chip, KT_OPL2_TEST, KT_OPL2_WAVES_ON);
    kt_opl2_set(chip, KT_OPL2_DRUMS, performer->patch.drums & ~(OPL2_DRUM_KEYS | KT_OPL2_RHYTHM));
  }
  write_opl2_patch(performer);

  // Go back to the start of the earliest note that can still be heard. One that has been held for
  // longer than any envelope takes is struck late.
  kt_cursor *cursor = &performer->cursor;
  kt_seek_gated_cursor(cursor, part, kt_most(frame - self->ring_frames, 0), KT_MAX_NOTE_FRAMES);
  for (uint32_t rest = part->columns; rest; rest &= rest - 1) {
    // So that a seek leaves every note on its own channel.
    uint32_t i = __builtin_ctz(rest);
    int64_t notes = kt_count_notes(part, 1U << i, cursor->from) - (cursor->held >> i & 1);
    performer->columns[i].turn = notes % performer->turns;
    performer->columns[i].has_note = false;
  }
  performer->quiet_since = -KT_ENDLESS;
  self->resampled_frame = -1;
  return kt_block_start(cursor->from - OPL2_FILTER_FRAMES);
}

static bool prepare_opl2_voice(kt_instrument *instrument) {
  kt_producer *resampled = ((opl2_voice *)instrument)->resampled;
  return resampled->prepare && resampled->prepare(resampled);
}

// For silent chips: takes the events that can wake nothing, and tells whether a note is then due.
static bool opl2_wakes_before(opl2_performer *self, int64_t frame) {
  kt_event event;
  while (kt_peek_event(&self->cursor, frame, &event)) {
    if (event.type == KT_NOTE_ON)
      return true;
    kt_next_event(&self->cursor, frame, &event);
    play_opl2_event(self, &event);
  }
  return false;
}

static void mix_opl2_voice(kt_instrument *instrument, int64_t now, float *left, float *right) {
  opl2_voice *self = (opl2_voice *)instrument;
  opl2_performer *performer = &self->performer;
  int64_t frames_left = performer->part->staff->end + instrument->tail - now;
  bool is_silent = opl2_sample_at(now - OPL2_FILTER_FRAMES) > performer->quiet_since;
  if (frames_left <= 0 ||
      (is_silent && !opl2_wakes_before(performer, now + KT_BLOCK + OPL2_FILTER_FRAMES)))
    return;

  kt_producer *resampled = self->resampled;
  float block[KT_BLOCK];
  if (self->resampled_frame != now)
    resampled->read(resampled, block, NULL, now - resampled->seek(resampled, now));
  resampled->read(resampled, block, NULL, KT_BLOCK);
  self->resampled_frame = now + KT_BLOCK;

  // The chip doubles its drums. A release that outlasts the tail fades out with it.
  float gain = performer->patch.drums & OPL2_DRUM_KEYS ? OPL2_VOICE_GAIN / 2 : OPL2_VOICE_GAIN;
  int32_t fade_frames = instrument->tail < self->ring_frames ? KT_SONG_RATE : 1;
  for (int64_t i = kt_most(frames_left - fade_frames, 0); i < KT_BLOCK; i++)
    block[i] *= (float)kt_most(frames_left - i, 0) / (float)fade_frames;
  kt_add_samples(left, block, KT_BLOCK, gain);
  kt_add_samples(right, block, KT_BLOCK, gain);
}

// How long the slowest operator that is heard takes to fall silent. Key scaling only shortens that.
static int64_t opl2_ring_frames(const kt_opl2_patch *patch) {
  uint32_t drum = patch->drums & OPL2_DRUM_KEYS;
  bool is_modulator_alone = drum & OPL2_TOM_OR_HAT_KEYS;
  uint32_t rate = patch->operators[!is_modulator_alone][3] & 15;
  if (!drum && patch->connection & 1)
    rate = kt_least(rate, patch->operators[KT_OPL2_MODULATOR][3] & 15);
  int64_t samples = (int64_t)KT_OPL2_SILENT << 13 >> rate;
  return rate ? samples * KT_SONG_RATE / KT_OPL2_RATE + OPL2_FILTER_FRAMES : KT_MAX_NOTE_FRAMES;
}

// The same, whatever commands do to the patch.
static int64_t opl2_longest_ring(const opl2_performer *self) {
  const kt_part *part = self->part;
  kt_opl2_patch patch = self->written;
  int64_t frames = opl2_ring_frames(&patch);
  for (const kt_knob *knob = part->knobs; knob < part->knobs + part->knob_count; knob++) {
    // The slowest release is the least, and the connection that sounds both operators the most.
    bool is_connection = knob->number / 256 == self->place + offsetof(kt_opl2_patch, connection);
    change_opl2_patch(self, &patch, knob->number, is_connection ? knob->most : knob->least);
    frames = kt_most(frames, opl2_ring_frames(&patch));
  }
  return frames;
}

// A lone column has all nine channels. Others have fewer each, and further chips if need be.
static bool share_out_opl2_channels(kt_loader *loader, opl2_performer *self) {
  bool is_drum = self->written.drums & OPL2_DRUM_KEYS;
  uint32_t columns = is_drum ? 1 : kt_most(__builtin_popcount(self->part->columns), 1);
  self->turns = kt_most(KT_OPL2_CHANNELS / columns, OPL2_LEAST_TURNS);
  for (uint32_t i = 0; !is_drum && i < KT_MAX_COLUMNS; i++)
    self->columns[i].first_channel =
        __builtin_popcount(self->part->columns & ((1U << i) - 1)) * self->turns;
  self->chip_count = kt_divide_up(columns * self->turns, KT_OPL2_CHANNELS);
  self->chips = KT_RESERVE(loader, kt_opl2_chip, self->chip_count);
  if (!self->chips)
    return false;
  kt_opl2_init(self->chips);
  for (uint32_t i = 1; i < self->chip_count; i++)
    self->chips[i] = self->chips[0];
  return true;
}

enum { OPL2_EVENTS_OF_A_NOTE = 2 };

kt_instrument *kt_opl2_open_voice(kt_loader *loader, const kt_opl2_patch *patch, uint32_t place,
                                  const kt_part *part) {
  opl2_voice *self = KT_TAKE(loader, opl2_voice, 1);
  if (!self)
    return NULL;
  opl2_performer *performer = &self->performer;
  performer->producer = (kt_producer){.rate = KT_OPL2_RATE,
                                      .channels = 1,
                                      .frames = KT_ENDLESS,
                                      .read = perform_opl2_part,
                                      .seek = move_opl2_performer};
  performer->part = part;
  performer->written = *patch;
  performer->place = place;
  if (!share_out_opl2_channels(loader, performer))
    return NULL;
  self->ring_frames = opl2_longest_ring(performer);
  self->instrument = (kt_instrument){.tail = kt_least(self->ring_frames, OPL2_LONGEST_TAIL),
                                     .effort = 8,
                                     .seek = seek_opl2_voice,
                                     .prepare = prepare_opl2_voice,
                                     .mix = mix_opl2_voice};
  self->resampled = kt_resample(loader, &performer->producer, KT_SONG_RATE);
  // The table rounds differently, and a lone note, as of a bank's voice, keeps its exact samples.
  bool is_lone_note = part->staff->events <= OPL2_EVENTS_OF_A_NOTE;
  if (!self->resampled || !(is_lone_note || kt_tabulate_resampler(loader, self->resampled)))
    return NULL;
  return &self->instrument;
}
