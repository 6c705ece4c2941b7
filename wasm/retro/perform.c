// The performer goes from one cycle in which something happens straight to the next.

#include "retro/perform.h"

#include "core/maths.h"
#include "retro/registers.h"
#include "retro/voice.h"

enum {
  RETRO_WRITE_NANOSECONDS = 26300, // on a real chip: 3.3 us for the address and 23 for the value
  RETRO_RHYTHM_MODE = 0x20,
  RETRO_BASS_DRUM = 0x10,
};

// What a channel plays: a note, or its share of the rhythm section.
typedef struct {
  retro_voice voice;
  int32_t encoded_pitch;
  uint8_t registers[RETRO_CHANNEL_REGISTERS]; // with the key up
} retro_part;

// For tremolo or vibrato: the line of a part that asks for each depth, or 0.
typedef struct {
  uint32_t lines[3];
} retro_depths;

typedef struct {
  kt_loader *loader;
  const retro_score *score;
  kt_opl2_log *log;
  retro_grapher grapher;
  uint8_t chip[256];
  uint8_t addresses[RETRO_CHANNELS][RETRO_CHANNEL_REGISTERS];

  int64_t cycle, next_cycle;
  uint32_t next_note, next_hit;
  retro_event notes[RETRO_CHANNELS], hits[RETRO_DRUMS]; // the latest of each channel and drum
  retro_part note_parts[RETRO_CHANNELS], section[RETRO_HIGH_CHANNELS];
  retro_voice globals;
  retro_depths depths[2]; // in this cycle
  bool has_warned_of_depth[2];
} retro_performer;

static void write_to_chip(retro_performer *self, uint8_t address, uint8_t value) {
  self->chip[address] = value;
  kt_opl2_log_write(self->log, address, value);
}

static void change_register(retro_performer *self, uint8_t address, uint8_t value) {
  if (self->chip[address] != value)
    write_to_chip(self, address, value);
}

// A real chip may be in any state, so this also cuts short whatever it is playing.
static void set_every_register(retro_performer *self) {
  static const uint8_t silence[RETRO_CHANNEL_REGISTERS] = {0, 63, 0, 15, 0, 0, 63, 0, 15};
  write_to_chip(self, 0x01, 0x20); // waveforms on
  write_to_chip(self, 0x04, 0);    // timers off
  write_to_chip(self, 0x08, 0);
  write_to_chip(self, 0xbd, 0);
  for (uint32_t channel = 0; channel < RETRO_CHANNELS; channel++) {
    for (uint32_t i = 0; i < RETRO_CHANNEL_REGISTERS; i++) {
      self->addresses[channel][i] = retro_register_address(channel, i);
      write_to_chip(self, self->addresses[channel][i], silence[i]);
    }
  }
}

static void wake_at_cycle(retro_performer *self, int64_t cycle) {
  if (cycle > self->cycle)
    self->next_cycle = kt_least(self->next_cycle, cycle);
}

// The next of the events if it starts in this cycle, and otherwise NULL.
static const retro_event *take_starting_event(retro_performer *self, retro_events events,
                                              uint32_t *next) {
  if (*next == events.count)
    return NULL;
  wake_at_cycle(self, events.at[*next].start);
  return events.at[*next].start == self->cycle ? &events.at[(*next)++] : NULL;
}

static void start_retro_part(retro_part *part, const retro_settings *instrument, int32_t pitch,
                             int64_t cycle, uint32_t line) {
  retro_start_voice(&part->voice, instrument, pitch, cycle, line);
  part->encoded_pitch = -1;
}

static bool update_retro_part(retro_performer *self, retro_part *part) {
  if (!retro_update_voice(&part->voice, &self->grapher, self->cycle))
    return false;
  const int32_t *values = part->voice.values;
  retro_encode_timbre(part->registers, values);
  if (part->encoded_pitch != values[RETRO_F])
    retro_encode_pitch(part->registers, part->encoded_pitch = values[RETRO_F]);
  return true;
}

// Of the free channels in the note's group, that with the fewest writes, then the earliest release.
static uint32_t best_channel_for(const retro_performer *self, const retro_event *note,
                                 const uint8_t *registers) {
  uint32_t best = 0;
  uint64_t least_cost = UINT64_MAX;
  uint32_t end = note->is_high ? RETRO_CHANNELS : RETRO_LOW_CHANNELS;
  for (uint32_t channel = note->is_high ? RETRO_LOW_CHANNELS : 0; channel < end; channel++) {
    if (self->notes[channel].end > note->start)
      continue;
    uint64_t writes = 0;
    for (uint32_t i = 0; i < RETRO_KEY_REGISTER; i++) // the key is written in any case
      writes += self->chip[self->addresses[channel][i]] != registers[i];
    uint64_t cost = writes << 32 | self->notes[channel].release;
    if (cost < least_cost) {
      least_cost = cost;
      best = channel;
    }
  }
  return best;
}

static bool start_notes(retro_performer *self) {
  const retro_score *score = self->score;
  for (const retro_event *note;
       (note = take_starting_event(self, score->notes, &self->next_note));) {
    retro_part part;
    start_retro_part(&part, &score->settings[note->sound], note->pitch, note->start, note->line);
    if (!update_retro_part(self, &part))
      return false;
    uint32_t channel = best_channel_for(self, note, part.registers);
    self->notes[channel] = *note;
    self->note_parts[channel] = part;
  }
  return true;
}

// Returns the bits of register BD for rhythm mode and the drums.
static uint8_t follow_drums(retro_performer *self) {
  for (const retro_event *hit;
       (hit = take_starting_event(self, self->score->hits, &self->next_hit));)
    self->hits[hit->sound] = *hit;
  uint8_t bits = 0;
  for (uint32_t drum = 0; drum < RETRO_DRUMS; drum++) {
    const retro_event *hit = &self->hits[drum];
    if (hit->end <= self->cycle)
      continue;
    bool is_keyed = hit->release > self->cycle;
    bits |= RETRO_RHYTHM_MODE | (is_keyed ? RETRO_BASS_DRUM >> drum : 0);
    wake_at_cycle(self, is_keyed ? hit->release : hit->end);
  }
  return bits;
}

// Writes all but a key that goes down. `is_new` says that the channel does not hold this part yet.
static bool follow_part(retro_performer *self, uint32_t channel, retro_part *part, bool is_new,
                        bool is_keyed) {
  const retro_voice *voice = &part->voice;
  bool is_due = voice->due <= self->cycle;
  if (is_due && !update_retro_part(self, part))
    return false;
  wake_at_cycle(self, voice->due);

  const uint8_t *addresses = self->addresses[channel];
  for (uint32_t i = 0; (is_new || is_due) && i < RETRO_KEY_REGISTER; i++)
    change_register(self, addresses[i], part->registers[i]);
  if (!(is_new && is_keyed))
    change_register(self, addresses[RETRO_KEY_REGISTER],
                    part->registers[RETRO_KEY_REGISTER] | (is_keyed ? RETRO_KEY : 0));

  for (uint32_t shift = 0; shift <= RETRO_OPERATOR_SLOTS; shift += RETRO_OPERATOR_SLOTS) {
    self->depths[0].lines[voice->values[RETRO_AMOD + shift]] = voice->line;
    self->depths[1].lines[voice->values[RETRO_FMOD + shift]] = voice->line;
  }
  return true;
}

static bool follow_channel(retro_performer *self, uint32_t channel, bool is_rhythm_mode) {
  if (is_rhythm_mode && channel >= RETRO_LOW_CHANNELS)
    return follow_part(self, channel, &self->section[channel - RETRO_LOW_CHANNELS],
                       !(self->chip[0xbd] & RETRO_RHYTHM_MODE), false);
  const retro_event *note = &self->notes[channel];
  if (note->end <= self->cycle)
    return true;
  bool is_keyed = note->release > self->cycle;
  wake_at_cycle(self, is_keyed ? note->release : note->end);
  return follow_part(self, channel, &self->note_parts[channel], note->start == self->cycle,
                     is_keyed);
}

// For tremolo (0) or vibrato (1), once the channels have been followed.
static bool take_depth(retro_performer *self, uint32_t which) {
  retro_depths asked = self->depths[which];
  self->depths[which] = (retro_depths){0};
  if (asked.lines[1] && asked.lines[2] && !self->has_warned_of_depth[which]) {
    self->has_warned_of_depth[which] = true;
    kt_warn(self->loader,
            "cycle %lld: %s is 1 on line %u and 2 on line %u, but the chip has one depth for all "
            "channels, so both sound deep",
            (long long)self->cycle, retro_parameter_in(RETRO_AMOD + which)->name, asked.lines[1],
            asked.lines[2]);
  }
  return asked.lines[2] || self->globals.values[RETRO_AVIB + which];
}

static bool perform_cycle(retro_performer *self) {
  uint8_t rhythm = follow_drums(self);
  if (!start_notes(self) || !retro_update_voice(&self->globals, &self->grapher, self->cycle))
    return false;
  wake_at_cycle(self, self->globals.due);
  const int32_t *globals = self->globals.values;
  change_register(self, 0x08, globals[RETRO_CSM] << 7 | globals[RETRO_KSPL] << 6);
  for (uint32_t channel = 0; channel < RETRO_CHANNELS; channel++) {
    if (!follow_channel(self, channel, rhythm))
      return false;
  }
  uint8_t depths = take_depth(self, 0) << 7;
  depths |= take_depth(self, 1) << 6;
  change_register(self, 0xbd, depths | rhythm);

  for (uint32_t channel = 0; channel < RETRO_CHANNELS; channel++) {
    const retro_event *note = &self->notes[channel];
    if (note->start == self->cycle && note->end)
      write_to_chip(self, self->addresses[channel][RETRO_KEY_REGISTER],
                    self->note_parts[channel].registers[RETRO_KEY_REGISTER] | RETRO_KEY);
  }
  return true;
}

bool retro_perform(kt_loader *loader, const retro_score *score, kt_opl2_log *log) {
  *log = kt_opl2_begin_log(loader, "retro", score->rate);
  retro_performer self = {loader, score, log, .grapher = {loader, score->graphs, 0}};
  retro_start_voice(&self.globals, &score->globals, RETRO_INHERITED, 0, score->globals_line);
  for (uint32_t i = 0; i < RETRO_HIGH_CHANNELS; i++)
    start_retro_part(&self.section[i], &score->settings[score->section[i]], RETRO_INHERITED, 0,
                     score->section_line);
  // These writes come before the music, so they cannot make it late.
  set_every_register(&self);

  uint32_t most_writes = 1000000000 / RETRO_WRITE_NANOSECONDS / score->rate;
  uint32_t busy_cycles = 0;
  uint32_t first_busy_cycle = 0;
  uint32_t first_busy_writes = 0;
  while (self.cycle < score->cycles) {
    uint64_t count_before = log->count;
    self.next_cycle = score->cycles;
    if (!perform_cycle(&self))
      return false;
    uint32_t writes = log->count - count_before;
    if (writes > most_writes && !busy_cycles++) {
      first_busy_cycle = self.cycle;
      first_busy_writes = writes;
    }
    log->ticks = self.cycle = self.next_cycle;
  }
  if (busy_cycles)
    kt_warn(loader,
            "cycle %u: %u writes are too many for real OPL2 hardware, which takes %u in a cycle at "
            "this rate (cycles with too many: %u)",
            first_busy_cycle, first_busy_writes, most_writes, busy_cycles);
  return kt_opl2_end_log(loader, log);
}
