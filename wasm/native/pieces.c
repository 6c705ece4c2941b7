// What kt_open needs is put together at the end of the caller's block, and the stream gets the
// rest.

#include "native/pieces.h"

#include <string.h>

#include "core/maths.h"
#include "core/text.h"
#include "sonant/patch.h"
#include "song/image.h"

// Room for `bytes` at the end of a block, aligned for doubles; or NULL. `size` becomes what is
// left.
static void *take_block_end(void *block, uint32_t *size, uint64_t bytes) {
  if (*size < bytes + sizeof(double)) {
    *size = 0;
    return NULL;
  }
  *size -= bytes + ((uintptr_t)block + *size - bytes) % sizeof(double);
  return (uint8_t *)block + *size;
}

// Turns kt_open's answer for the start of a block into one for all of it.
static uint32_t size_with_block_end(uint32_t needed, uint32_t left, uint32_t size, uint64_t bytes) {
  if (needed > left)
    return kt_most(needed + bytes + sizeof(double), size + 1LL);
  return needed ? size : 0;
}

uint32_t kt_open_piece(void *block, uint32_t size, const kt_piece *piece, const double *settings,
                       uint32_t setting_count) {
  size_t own = 2 * kt_least(piece->setting_count, KT_PIECE_SETTINGS);
  size_t count = own + (size_t)2 * setting_count;
  uint32_t left = size;
  double *all = take_block_end(block, &left, count * sizeof(double));
  for (size_t i = 0; all && i < count; i++)
    all[i] = i < own ? piece->settings[i] : settings[i - own];
  uint32_t needed = kt_open(block, left, piece->kind, piece->data, piece->length, all, count / 2);
  return size_with_block_end(needed, left, size, count * sizeof(double));
}

// With nowhere to write, this only counts.
static void put_image_part(kt_writer *out, const void *part, size_t length) {
  if (out->at && length)
    memcpy(out->at + out->length, part, length);
  out->length += length;
}

static sonant_patch patch_of_struct(const pl_synth_t *s) {
  // clang-format off
  return (sonant_patch){
      {{s->osc0_oct, s->osc0_det, s->osc0_detune, s->osc0_xenv, s->osc0_vol, s->osc0_waveform},
       {s->osc1_oct, s->osc1_det, s->osc1_detune, s->osc1_xenv, s->osc1_vol, s->osc1_waveform}},
      s->noise_fader,
      s->env_attack, s->env_sustain, s->env_release, s->env_master,
      s->fx_filter, s->fx_freq, s->fx_resonance,
      s->fx_delay_time, s->fx_delay_amt, s->fx_pan_freq, s->fx_pan_amt,
      s->lfo_osc_freq, s->lfo_fx_freq, s->lfo_freq, s->lfo_amt, s->lfo_waveform};
  // clang-format on
}

static void put_image_track(kt_writer *out, const pl_synth_track_t *track) {
  sonant_patch patch = patch_of_struct(&track->synth);
  kt_track_header header = {KT_KIND_SONG, sizeof patch, 0, track->sequence_len, 0, 1, 0};
  // With more steps, it is the header that the core refuses.
  uint32_t steps = kt_least(track->sequence_len, KT_MAX_STEPS);
  for (uint32_t step = 0; step < steps; step++)
    header.pattern_count = kt_most(header.pattern_count, track->sequence[step]);
  put_image_part(out, &header, sizeof header);
  put_image_part(out, &patch, sizeof patch);
  put_image_part(out, track->sequence, steps);
  for (uint32_t row = 0; row < header.pattern_count * KT_PATTERN_ROWS; row++) {
    uint16_t note = track->patterns[row / KT_PATTERN_ROWS].notes[row % KT_PATTERN_ROWS];
    put_image_part(out, &note, sizeof note);
  }
}

static void put_image(kt_writer *out, const pl_synth_song_t *song, int32_t hold) {
  kt_song_header header = {KT_PLAIN_IMAGE, (int32_t)song->row_len, song->num_tracks, 0, hold};
  if (hold != KT_HOLD_NONE && header.row_frames > 0) {
    const pl_synth_t *synth = &song->tracks->synth;
    int64_t frames = (int64_t)synth->env_attack + synth->env_sustain + synth->env_release;
    header.loop_row = kt_most(kt_divide_up(frames, header.row_frames), 1);
  }
  put_image_part(out, &header, sizeof header);
  for (uint32_t i = 0; i < song->num_tracks; i++)
    put_image_track(out, &song->tracks[i]);
}

static uint32_t open_as_image(void *block, uint32_t size, const pl_synth_song_t *song, int32_t hold,
                              const double *settings, uint32_t setting_count) {
  kt_writer counted = {0};
  put_image(&counted, song, hold);
  uint32_t left = size;
  kt_writer image = {take_block_end(block, &left, counted.length), counted.length, 0};
  put_image(&image, song, hold);
  uint32_t needed =
      kt_open(block, left, KT_KIND_SONG, image.at, image.length, settings, setting_count);
  return size_with_block_end(needed, left, size, counted.length);
}

uint32_t kt_open_song(void *block, uint32_t size, const pl_synth_song_t *song,
                      const double *settings, uint32_t setting_count) {
  return open_as_image(block, size, song, KT_HOLD_NONE, settings, setting_count);
}

uint32_t kt_open_sound(void *block, uint32_t size, const pl_synth_sound_t *sound,
                       const double *settings, uint32_t setting_count) {
  uint8_t step = 1;
  pl_synth_pattern_t pattern = {{sound->note}};
  pl_synth_track_t track = {sound->synth, 1, &step, &pattern};
  pl_synth_song_t song = {sound->row_len, 1, &track};
  return open_as_image(block, size, &song, 0, settings, setting_count);
}
