// FreeVerb and FreeVerb2: Jezar's Freeverb, with his tunings. Each channel has eight damped combs
// side by side, then four allpasses in a row. In scsynth every loop takes a frame more than its
// line's length.

#include "synthdef/ugens/delay_line.h"

enum {
  FREEVERB_COMBS = 8,
  FREEVERB_LINES = 12,
  FREEVERB_STEREO_SPREAD = 23,
  // Too few for what is audible to become subnormal in any line.
  FREEVERB_FLUSH_FRAMES = 4096,
};

// These follow an input for each channel.
enum { FREEVERB_MIX, FREEVERB_ROOM, FREEVERB_DAMPING, FREEVERB_SETTINGS };

static const uint16_t FREEVERB_LENGTHS[FREEVERB_LINES] = {1116, 1188, 1277, 1356, 1422, 1491,
                                                          1557, 1617, 556,  441,  341,  225};

// A ring, with room after it for a block that runs past its end. The frame at `now` goes round the
// loop, the one after it is heard, and a new one takes the place of the first.
typedef struct {
  float *start, *now, *end;
} freeverb_line;

typedef struct {
  freeverb_line lines[FREEVERB_LINES];
  float damped[FREEVERB_COMBS];
  int unflushed_frames;
} freeverb_channel;

// Four frames of four combs. Each frame waits for the last, so the combs take a lane each.
KT_INLINE void run_freeverb_combs(float *const lines[KT_LANES], int frame, kt_f32x4 *damped,
                                  float feedback, float damping, const float *in) {
  kt_f32x4 rows[KT_LANES];
  KT_UNROLL(4)
  for (int i = 0; i < KT_LANES; i++)
    rows[i] = kt_load(lines[i] + frame);
  kt_transpose(rows);
  KT_UNROLL(4)
  for (int i = 0; i < KT_LANES; i++)
    rows[i] = *damped = rows[i] + damping * (*damped - rows[i]);
  kt_transpose(rows);
  kt_f32x4 x = kt_load(in + frame);
  KT_UNROLL(4)
  for (int i = 0; i < KT_LANES; i++)
    kt_store(lines[i] + frame, x + feedback * rows[i]);
}

static void reverberate_block(freeverb_channel *channel, float feedback, float damping,
                              const float *in, float *out) {
  float *combs[FREEVERB_COMBS];
  KT_UNROLL(8)
  for (int i = 0; i < FREEVERB_COMBS; i++)
    combs[i] = channel->lines[i].now;
  kt_f32x4 damped[2] = {kt_load(channel->damped), kt_load(channel->damped + KT_LANES)};
  KT_PLAIN_LOOP
  for (int i = 0; i < KT_SYNTH_BLOCK; i += KT_LANES) {
    kt_f32x4 wet = kt_load(combs[0] + i + 1);
    KT_UNROLL(7)
    for (int comb = 1; comb < FREEVERB_COMBS; comb++)
      wet += kt_load(combs[comb] + i + 1);
    kt_store(out + i, wet);
    run_freeverb_combs(combs, i, damped, feedback, damping, in);
    run_freeverb_combs(combs + KT_LANES, i, damped + 1, feedback, damping, in);
  }
  kt_store(channel->damped, damped[0]);
  kt_store(channel->damped + KT_LANES, damped[1]);

  KT_PLAIN_LOOP
  for (int index = FREEVERB_COMBS; index < FREEVERB_LINES; index++) {
    float *line = channel->lines[index].now;
    KT_UNROLL_FOR_SPEED(16)
    for (int i = 0; i < KT_SYNTH_BLOCK; i += KT_LANES) {
      kt_f32x4 wet = kt_load(out + i);
      kt_store(out + i, kt_load(line + i + 1) - wet);
      kt_store(line + i, wet + 0.5F * kt_load(line + i));
    }
  }
}

static float reverberate_frame(freeverb_channel *channel, float feedback, float damping, float x) {
  float wet = 0;
  KT_PLAIN_LOOP
  for (int i = 0; i < FREEVERB_LINES; i++) {
    float *line = channel->lines[i].now;
    if (i < FREEVERB_COMBS) {
      channel->damped[i] = kt_linear(damping, *line, channel->damped[i]);
      *line = x + feedback * channel->damped[i];
      wet += line[1];
    } else {
      *line = wet + 0.5F * *line;
      wet = line[1] - wet;
    }
  }
  return wet;
}

static void flush_freeverb(float *from, const float *to) {
  for (; from < to; from += KT_LANES)
    kt_store(from, kt_audible_lanes(kt_load(from)));
}

static void reverberate(freeverb_channel *channel, float feedback, float damping, const float *in,
                        float *out, int frames) {
  freeverb_line *lines = channel->lines;
  KT_PLAIN_LOOP
  for (freeverb_line *line = lines; line < lines + FREEVERB_LINES; line++) {
    if (line->now + frames >= line->end)
      kt_copy_block(line->end, line->start);
  }
  if (frames == 1)
    *out = reverberate_frame(channel, feedback, damping, *in);
  else
    reverberate_block(channel, feedback, damping, in, out);
  KT_PLAIN_LOOP
  for (freeverb_line *line = lines; line < lines + FREEVERB_LINES; line++) {
    line->now += frames;
    if (line->now >= line->end) {
      line->now -= line->end - line->start;
      kt_copy_block(line->start, line->end);
    }
  }
  channel->unflushed_frames += frames;
  if (channel->unflushed_frames >= FREEVERB_FLUSH_FRAMES) {
    channel->unflushed_frames = 0;
    flush_freeverb(channel->damped, channel->damped + FREEVERB_COMBS);
    KT_PLAIN_LOOP
    for (freeverb_line *line = lines; line < lines + FREEVERB_LINES; line++)
      flush_freeverb(line->start, line->end);
  }
}

static void run_freeverb(kt_unit *unit, int frames) {
  freeverb_channel *channels = unit->state;
  int count = unit->ugen->outputs;
  float mix = kt_clip(kt_in(unit, count + FREEVERB_MIX), 0, 1);
  float feedback = 0.7 + 0.28 * kt_clip(kt_in(unit, count + FREEVERB_ROOM), 0, 1);
  float damping = 0.4 * kt_clip(kt_in(unit, count + FREEVERB_DAMPING), 0, 1);
  float scratch[2][KT_SYNTH_BLOCK];
  const float *dry[2] = {kt_held(unit, 0, scratch[0]), kt_held(unit, count - 1, scratch[1])};
  float in[KT_SYNTH_BLOCK];
  if (frames == 1)
    *in = kt_audible(0.015F * (*dry[0] + (count > 1 ? *dry[1] : 0)));
  for (int i = 0; frames > 1 && i < KT_SYNTH_BLOCK; i += KT_LANES) {
    kt_f32x4 sum = kt_load(dry[0] + i) + (count > 1 ? kt_load(dry[1] + i) : kt_splat(0));
    kt_store(in + i, kt_audible_lanes(0.015F * sum));
  }
  for (int side = 0; side < count; side++) {
    float *out = kt_out(unit, side);
    const float *own = dry[side > 0];
    reverberate(&channels[side], feedback, damping, in, out, frames);
    if (frames == 1)
      *out = (1 - mix) * *own + mix * *out;
    for (int i = 0; frames > 1 && i < KT_SYNTH_BLOCK; i += KT_LANES)
      kt_store(out + i, (1 - mix) * kt_load(own + i) + mix * kt_load(out + i));
  }
}

static void start_freeverb(kt_unit *unit) {
  freeverb_channel *channels = unit->state;
  for (int side = 0; side < unit->ugen->outputs; side++) {
    KT_PLAIN_LOOP
    for (int i = 0; i < FREEVERB_LINES; i++) {
      int frames = FREEVERB_LENGTHS[i] + side * FREEVERB_STEREO_SPREAD + 1;
      float *ring = kt_unit_take(unit, (double)(frames + KT_SYNTH_BLOCK) * sizeof(float));
      if (!ring)
        return;
      channels[side].lines[i] = (freeverb_line){ring, ring, ring + frames};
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
