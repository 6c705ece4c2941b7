// Plays an effect by itself. In a loop, each pass follows the last without a gap, as in ZzFX.

#include "zzfx/zzfx.h"

#include <string.h>

#include "core/maths.h"
#include "zzfx/sound.h"

typedef struct {
  kt_producer producer;
  zzfx_sound sound;
  int64_t position;
} zzfx_effect;

static uint32_t zzfx_read_effect(kt_producer *producer, float *left, float *right,
                                 uint32_t frames) {
  (void)right;
  zzfx_effect *self = (zzfx_effect *)producer;
  zzfx_sound *sound = &self->sound;
  uint32_t done = 0;
  while (done < frames && self->position < producer->frames) {
    int32_t frame = self->position % sound->frames;
    if (!frame && zzfx_has_forgotten(sound))
      zzfx_restart(sound);
    int32_t count = kt_least(kt_least(frames - done, sound->frames - frame), ZZFX_RUN);
    const float *samples = zzfx_read(sound, frame, &count);
    memcpy(left + done, samples, count * sizeof *left);
    done += count;
    self->position += count;
  }
  return done;
}

static int64_t zzfx_seek_effect(kt_producer *producer, int64_t frame) {
  zzfx_effect *self = (zzfx_effect *)producer;
  return self->position = producer->loop_end ? frame - frame % producer->loop_end : 0;
}

kt_producer *kt_zzfx_open(kt_loader *loader, kt_bytes data) {
  zzfx_effect *self = KT_TAKE(loader, zzfx_effect, 1);
  if (!self || !zzfx_read_patch(&self->sound.patch, loader, data))
    return NULL;
  zzfx_sound *sound = &self->sound;
  if (!zzfx_open_sound(sound, loader, &sound->patch.named))
    return NULL;
  zzfx_restart(sound);
  self->producer.rate = ZZFX_RATE;
  self->producer.channels = 1;
  self->producer.frames = kt_looped_length(sound->frames, sound->frames, kt_loops(loader));
  self->producer.loop_end = sound->frames;
  self->producer.read = zzfx_read_effect;
  self->producer.seek = zzfx_seek_effect;
  return &self->producer;
}
