// FreeVerb and FreeVerb2: Jezar's Freeverb, with his tunings. Each channel has eight damped combs
// side by side, then four allpasses in a row. In scsynth every loop takes a frame more than its
// line's length.

#include "synthdef/ugens/delay_line.h"

enum { FREEVERB_COMBS = 8, FREEVERB_LINES = 12, FREEVERB_STEREO_SPREAD = 23 };

// These follow an input for each channel.
enum { FREEVERB_MIX, FREEVERB_ROOM, FREEVERB_DAMPING, FREEVERB_SETTINGS };

static const uint16_t FREEVERB_LENGTHS[FREEVERB_LINES] = {1116, 1188, 1277, 1356, 1422, 1491,
                                                          1557, 1617, 556,  441,  341,  225};

typedef struct {
  kt_delay_line lines[FREEVERB_LINES];
  float damped[FREEVERB_COMBS];
} freeverb_channel;

KT_INLINE float step_freeverb(freeverb_channel *channel, int spread, float feedback, float damping,
                              float x) {
  float wet = 0;
  for (int i = 0; i < FREEVERB_COMBS; i++) {
    kt_delay_line *line = &channel->lines[i];
    int length = FREEVERB_LENGTHS[i] + spread;
    wet += kt_tap(line, length);
    channel->damped[i] =
        kt_audible(kt_linear(damping, kt_tap(line, length + 1), channel->damped[i]));
    kt_push(line, x + feedback * channel->damped[i]);
  }
  for (int i = FREEVERB_COMBS; i < FREEVERB_LINES; i++) {
    kt_delay_line *line = &channel->lines[i];
    int length = FREEVERB_LENGTHS[i] + spread;
    float echo = kt_tap(line, length);
    kt_push(line, wet + 0.5F * kt_tap(line, length + 1));
    wet = echo - wet;
  }
  return wet;
}

static void run_freeverb(kt_unit *unit, int frames) {
  freeverb_channel *channels = unit->state;
  int count = unit->ugen->outputs;
  float mix = kt_clip(kt_in(unit, count + FREEVERB_MIX), 0, 1);
  float feedback = 0.7 + 0.28 * kt_clip(kt_in(unit, count + FREEVERB_ROOM), 0, 1);
  float damping = 0.4 * kt_clip(kt_in(unit, count + FREEVERB_DAMPING), 0, 1);
  for (int side = 0; side < count; side++) {
    float *out = kt_out(unit, side);
    for (int i = 0; i < frames; i++) {
      float x = 0.015F * (kt_at(unit, 0, i) + (count > 1 ? kt_at(unit, 1, i) : 0));
      float wet =
          step_freeverb(&channels[side], side * FREEVERB_STEREO_SPREAD, feedback, damping, x);
      out[i] = (1 - mix) * kt_at(unit, side, i) + mix * wet;
    }
  }
}

static void start_freeverb(kt_unit *unit) {
  freeverb_channel *channels = unit->state;
  for (int side = 0; side < unit->ugen->outputs; side++) {
    for (int i = 0; i < FREEVERB_LINES; i++) {
      int frames = FREEVERB_LENGTHS[i] + FREEVERB_STEREO_SPREAD + 1;
      if (!kt_open_delay_line(unit, &channels[side].lines[i], frames))
        return;
    }
  }
  kt_advance(unit);
}

#define KT_FREEVERB(channels)                                                                      \
  {                                                                                                \
    .start = start_freeverb, .run = run_freeverb, .state = (channels) * sizeof(freeverb_channel),  \
    .inputs = (channels) + FREEVERB_SETTINGS, .outputs = (channels)                                \
  }

const kt_ugen kt_FreeVerb = KT_FREEVERB(1);
const kt_ugen kt_FreeVerb2 = KT_FREEVERB(2);
