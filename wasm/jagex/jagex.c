// Plays an effect as a piece, with its loop.

#include "jagex/jagex.h"

#include <string.h>

#include "core/maths.h"
#include "jagex/sound.h"

typedef struct {
  kt_producer producer;
  jagex_sound sound;
  int64_t position;
} jagex_player;

// The frame of the sound that is played next, and how many follow it without a jump.
static int32_t jagex_locate(const jagex_player *self, int64_t *run) {
  const kt_producer *producer = &self->producer;
  int64_t repeated = producer->frames - self->sound.frames;
  int64_t frame = self->position;
  int64_t end = producer->loop_end;
  if (frame >= end + repeated) {
    frame -= repeated;
    end = self->sound.frames;
  } else if (frame >= end) {
    frame = producer->loop_start + (frame - end) % (end - producer->loop_start);
  }
  *run = end - frame;
  return (int32_t)frame;
}

static uint32_t jagex_read(kt_producer *producer, float *left, float *right, uint32_t frames) {
  (void)right;
  jagex_player *self = (jagex_player *)producer;
  frames = kt_least(frames, producer->frames - self->position);
  int64_t run;
  for (uint32_t done = 0; done < frames; done += run, self->position += run) {
    int32_t frame = jagex_locate(self, &run);
    run = kt_least(run, frames - done);
    while (jagex_sound_advance(&self->sound, frame + run))
      continue;
    memcpy(left + done, self->sound.samples + frame, run * sizeof *left);
  }
  return frames;
}

static int64_t jagex_seek(kt_producer *producer, int64_t frame) {
  return ((jagex_player *)producer)->position = kt_least(frame, producer->frames);
}

static bool jagex_prepare(kt_producer *producer) {
  jagex_player *self = (jagex_player *)producer;
  int64_t run;
  int32_t frame = jagex_locate(self, &run);
  return run && jagex_sound_advance(&self->sound, frame + 1);
}

kt_producer *kt_jagex_open(kt_loader *loader, kt_bytes data) {
  jagex_player *self = KT_TAKE(loader, jagex_player, 1);
  if (!self || !jagex_sound_open(&self->sound, loader, data))
    return NULL;
  jagex_sound *sound = &self->sound;
  sound->eight_bit = kt_whole_setting(loader, KT_SET_EIGHT_BIT, 0, 1);
  sound->samples = KT_RESERVE(loader, float, sound->frames);
  if (!sound->samples)
    return NULL;

  kt_producer *producer = &self->producer;
  int64_t loops = kt_loops(loader);
  int32_t begin = jagex_frames(sound->file.loop_begin_ms);
  int32_t end = jagex_frames(sound->file.loop_end_ms);
  if (begin < end && end <= sound->frames) {
    producer->loop_start = begin;
    producer->loop_end = end;
  } else if (loops == KT_ENDLESS) {
    producer->loop_end = sound->frames;
  }
  producer->rate = JAGEX_RATE;
  producer->channels = 1;
  producer->frames =
      kt_looped_length(sound->frames, producer->loop_end - producer->loop_start, loops);
  producer->read = jagex_read;
  producer->seek = jagex_seek;
  producer->prepare = jagex_prepare;
  return producer;
}
