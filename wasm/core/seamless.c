#include "core/seamless.h"

#include "core/maths.h"

enum {
  SEAM_FRAMES = 256,
  SETTLED_SECONDS = 180, // more than any note and its echo last
};

typedef struct {
  kt_producer producer;
  kt_producer *input;
  int64_t start; // of the pass, in the input
  int64_t position;
  int64_t seam_frames;
  float lead_in[2][SEAM_FRAMES];
} seamless_pass;

static void join_seam(seamless_pass *self, float *samples, float *lead_in, uint32_t count) {
  for (uint32_t i = 0; i < count; i++) {
    int64_t frame = self->position + i;
    int64_t into_seam = frame + self->seam_frames - (frame < 0 ? 0 : self->producer.frames);
    if (into_seam >= 0 && frame < 0)
      lead_in[into_seam] = samples[i];
    else if (into_seam >= 0)
      samples[i] +=
          (lead_in[into_seam] - samples[i]) * ((float)(into_seam + 1) / (float)self->seam_frames);
  }
}

static uint32_t seamless_read(kt_producer *producer, float *left, float *right, uint32_t frames) {
  seamless_pass *self = (seamless_pass *)producer;
  frames = self->input->read(self->input, left, right,
                             kt_least(frames, producer->frames - self->position));
  for (uint32_t channel = 0; channel < producer->channels; channel++)
    join_seam(self, channel ? right : left, self->lead_in[channel], frames);
  self->position += frames;
  return frames;
}

static int64_t seamless_seek(kt_producer *producer, int64_t frame) {
  (void)frame;
  seamless_pass *self = (seamless_pass *)producer;
  self->position = self->input->seek(self->input, self->start - self->seam_frames) - self->start;
  return self->position;
}

kt_producer *kt_make_seamless(kt_loader *loader, const kt_producer *engine, kt_producer *output) {
  int64_t loop_frames = engine->loop_end - engine->loop_start;
  double scale = (double)output->rate / engine->rate;
  int64_t frames = (int64_t)((double)loop_frames * scale + 0.5);
  if (frames < 1 || engine->frames < KT_ENDLESS) {
    kt_refuse(loader, KT_UNSUPPORTED, "it has no loop to make seamless");
    return NULL;
  }
  seamless_pass *self = KT_TAKE(loader, seamless_pass, 1);
  if (!self)
    return NULL;
  int64_t passes = kt_divide_up((int64_t)SETTLED_SECONDS * engine->rate, loop_frames);
  self->input = output;
  self->start = (int64_t)((double)(engine->loop_start + passes * loop_frames) * scale + 0.5);
  self->seam_frames = kt_least(frames, SEAM_FRAMES);
  self->producer = (kt_producer){.rate = output->rate,
                                 .channels = output->channels,
                                 .frames = frames,
                                 .read = seamless_read,
                                 .seek = seamless_seek};
  return &self->producer;
}
