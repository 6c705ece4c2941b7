#include "song/sequencer.h"

#include <string.h>

#include "core/maths.h"

void kt_measure_song(kt_sequencer *song) {
  song->producer.loop_start = song->timeline.loop_frame;
  song->producer.loop_end = song->timeline.loop_frame + song->timeline.loop_frames;
  int64_t frames = 0;
  for (kt_track *track = song->tracks; track < song->tracks + song->track_count; track++) {
    if (track->instrument)
      frames = kt_most(frames, track->staff.end + kt_track_tail(track));
  }
  bool is_stated = KT_FULL_CORE && song->stated_frames >= 0;
  song->producer.frames = is_stated ? song->stated_frames : kt_least(frames, KT_ENDLESS);
}

static void mix_block(kt_sequencer *song) {
  float *const bus[2] = {song->block[0], song->block[1]};
  memset(song->block, 0, sizeof song->block);
  for (int channel = 0; KT_FULL_CORE && song->fed_frames && channel < 2; channel++)
    memcpy(bus[channel], song->fed[channel] + song->position % song->fed_frames,
           sizeof *song->block);
  for (kt_track *track = song->tracks; track < song->tracks + song->track_count; track++) {
    if (track->instrument)
      kt_track_mix(track, song->position, bus, song->metered);
  }
  kt_tween volume = kt_steady(song->volume);
  for (int channel = 0; KT_FULL_CORE && channel < 2; channel++)
    kt_apply_tween(&volume, 0, bus[channel], KT_BLOCK);
  song->started = true;
}

static uint32_t sequencer_read(kt_producer *producer, float *left, float *right, uint32_t frames) {
  kt_sequencer *song = (kt_sequencer *)producer;
  frames = kt_most(kt_least(frames, producer->frames - song->position), 0);
  for (uint32_t done = 0, count; done < frames; done += count) {
    uint32_t offset = song->position % KT_BLOCK;
    if (!offset)
      mix_block(song);
    count = kt_least(frames - done, KT_BLOCK - offset);
    memcpy(left + done, song->block[0] + offset, count * sizeof(float));
    memcpy(right + done, song->block[1] + offset, count * sizeof(float));
    song->position += count;
  }
  return frames;
}

static int64_t sequencer_seek(kt_producer *producer, int64_t frame) {
  kt_sequencer *song = (kt_sequencer *)producer;
  song->sought = frame;
  song->caught_up = 0;
  for (uint32_t i = 0; i < song->track_count; i++)
    song->tracks[i].next_block = -1;
  return song->position = kt_block_start(frame);
}

// Each track finds its own way to the position, so a slice is never more than one track's work.
static bool sequencer_prepare(kt_producer *producer) {
  kt_sequencer *song = (kt_sequencer *)producer;
  if (song->caught_up == song->track_count)
    return false;
  kt_track *track = &song->tracks[song->caught_up];
  kt_instrument *instrument = track->instrument;
  if (instrument && track->next_block < 0) {
    kt_track_seek(track, song->sought);
  } else if (instrument && !track->is_prepared) {
    track->is_prepared = !instrument->prepare || !instrument->prepare(instrument);
  } else if (instrument && track->next_block < song->position) {
    memset(song->block, 0, sizeof song->block);
    kt_track_mix(track, track->next_block, (float *[]){song->block[0], song->block[1]}, false);
    track->next_block += KT_BLOCK;
  } else {
    song->caught_up++;
  }
  return true;
}

static bool sequencer_send(kt_producer *producer, uint32_t command, uint32_t target, double value) {
  kt_sequencer *song = (kt_sequencer *)producer;
  if (command == KT_DO_METER) {
    song->metered = value != 0;
  } else if (command == KT_DO_TRACK_GAIN && target < song->track_count && value >= 0 &&
             value <= KT_MAX_GAIN) {
    kt_track *track = &song->tracks[target];
    track->target_gain = (float)value;
    if (!song->started)
      track->gain = track->target_gain;
  } else if (KT_FULL_CORE && command == KT_DO_RELEASE && song->held) {
    song->held = false;
    for (uint32_t i = 0; i < song->track_count; i++)
      song->tracks[i].staff.end = kt_block_start(song->position + 2 * KT_BLOCK - 1);
    kt_measure_song(song);
  } else {
    return false;
  }
  return true;
}

static double effort_of_track(const kt_sequencer *song, uint32_t index) {
  bool plays = index < song->track_count && song->tracks[index].instrument;
  return plays ? kt_track_effort(&song->tracks[index]) : 0;
}

static double sequencer_get(kt_producer *producer, uint32_t property, uint32_t index) {
  kt_sequencer *song = (kt_sequencer *)producer;
  if (KT_FULL_CORE && property == KT_GET_EFFORT && index)
    return effort_of_track(song, index - 1);
  if (KT_FULL_CORE && property == KT_GET_EFFORT) {
    for (uint32_t i = song->effort ? song->track_count : 0; i < song->track_count; i++)
      song->effort += effort_of_track(song, i);
    return song->effort;
  }
  if (property != KT_GET_TRACK_PEAK || index >= song->track_count)
    return 0;
  float peak = song->tracks[index].peak;
  song->tracks[index].peak = 0;
  return peak;
}

static void sequencer_feed(kt_producer *producer, const float *left, const float *right,
                           uint32_t frames) {
  kt_sequencer *song = (kt_sequencer *)producer;
  song->fed[0] = left;
  song->fed[1] = right;
  song->fed_frames = frames / KT_BLOCK * KT_BLOCK;
}

void kt_sequencer_start(kt_sequencer *song) {
  song->producer.rate = KT_SONG_RATE;
  song->producer.channels = 2;
  song->producer.read = sequencer_read;
  song->producer.seek = sequencer_seek;
  song->producer.prepare = sequencer_prepare;
  song->producer.send = sequencer_send;
  if (KT_FULL_CORE)
    song->producer.feed = sequencer_feed;
  song->producer.get = sequencer_get;
}
