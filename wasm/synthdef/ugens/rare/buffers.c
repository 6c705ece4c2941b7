// Making and describing buffers, and reading and writing them at a position.

#include "synthdef/buffer.h"
#include "synthdef/ugens/interpolation.h"

// For the units that do all their work at the start.
static void keep_first_frame(kt_unit *unit, int frames) {
  if (unit->output_count)
    kt_fill(unit->out, frames, *unit->out);
  kt_sleep(unit);
}

static void start_local_buffer(kt_unit *unit) {
  kt_voice *voice = unit->voice;
  *unit->out = (float)(KT_FIRST_LOCAL_BUFFER + voice->local_count);
  int32_t channels = kt_int_within(kt_in(unit, 0), 0, INT32_MAX);
  int32_t frames = kt_int_within(kt_in(unit, 1), 0, INT32_MAX);
  float *samples = kt_unit_take(unit, (double)frames * channels * sizeof(float));
  voice->local_buffers[voice->local_count++] = (kt_buffer){.samples = samples,
                                                           .channels = channels,
                                                           .frames = frames,
                                                           .size = samples ? frames * channels : 0,
                                                           .rate = KT_SYNTH_RATE};
}

const kt_ugen kt_LocalBuf = {
    .start = start_local_buffer, .run = keep_first_frame, .inputs = 2, .outputs = 1};

// scsynth needs to be told how many there will be, and we do not.
const kt_ugen kt_MaxLocalBufs = {.run = keep_first_frame};

enum { SET_BUFFER_OFFSET = 1, SET_BUFFER_COUNT, SET_BUFFER_VALUES };

static void start_set_buffer(kt_unit *unit) {
  kt_buffer *buffer = kt_buffer_to_write(unit);
  uint32_t at = kt_to_int(kt_in(unit, SET_BUFFER_OFFSET));
  int count =
      kt_int_within(kt_in(unit, SET_BUFFER_COUNT), 0, unit->input_count - SET_BUFFER_VALUES);
  for (int i = 0; buffer && i < count; i++, at++) {
    if (at < (uint32_t)buffer->size)
      buffer->samples[at] = kt_in(unit, SET_BUFFER_VALUES + i);
  }
}

static void start_clear_buffer(kt_unit *unit) { kt_clear_buffer(kt_buffer_to_read(unit)); }

const kt_ugen kt_SetBuf = {
    .start = start_set_buffer, .run = keep_first_frame, .inputs = SET_BUFFER_VALUES};
const kt_ugen kt_ClearBuf = {.start = start_clear_buffer, .run = keep_first_frame, .inputs = 1};

static void run_buffer_fact(kt_unit *unit, int frames) {
  const kt_buffer *buffer = kt_buffer_to_read(unit);
  float fact = 0;
  if (buffer) {
    // By variant.
    const float facts[] = {
        (float)buffer->frames, (float)buffer->channels,      (float)buffer->size,
        buffer->rate,          buffer->rate / KT_SYNTH_RATE, (float)buffer->frames / buffer->rate,
    };
    fact = facts[unit->ugen->variant];
  }
  kt_fill(unit->out, frames, fact);
  kt_sleep(unit);
}

#define KT_BUFFER_FACT(index)                                                                      \
  { .run = run_buffer_fact, .inputs = 1, .outputs = 1, .variant = (index) }

const kt_ugen kt_BufFrames = KT_BUFFER_FACT(0);
const kt_ugen kt_BufChannels = KT_BUFFER_FACT(1);
const kt_ugen kt_BufSamples = KT_BUFFER_FACT(2);
const kt_ugen kt_BufSampleRate = KT_BUFFER_FACT(3);
const kt_ugen kt_BufRateScale = KT_BUFFER_FACT(4);
const kt_ugen kt_BufDur = KT_BUFFER_FACT(5);

// From 0 to the buffer's length. Without a loop, a position that reaches an end makes the unit
// done.
static double position_within(kt_unit *unit, const kt_buffer *buffer, double position, bool loops) {
  int32_t end = buffer->frames - !loops;
  if (position >= 0 && position < end)
    return position;
  unit->done |= !loops;
  return kt_clip(loops ? kt_wrap(position, 0, end) : position, 0, end);
}

// The same, as the frame that it falls in.
static float *frame_within(kt_unit *unit, const kt_buffer *buffer, double position, bool loops) {
  int32_t frame = (int32_t)position_within(unit, buffer, position, loops) % buffer->frames;
  return buffer->samples + frame * buffer->channels;
}

// Silences the outputs that the buffer has no channel for, and returns how many are left.
static int channels_to_play(kt_unit *unit, const kt_buffer *buffer, int frames) {
  int channels = buffer ? kt_least(buffer->channels, unit->output_count) : 0;
  for (int channel = channels; channel < unit->output_count; channel++)
    kt_fill(kt_out(unit, channel), frames, 0);
  return channels;
}

enum { BUFFER_PHASE = 1, BUFFER_LOOPS, BUFFER_POINTS, BUFFER_SIGNALS = BUFFER_POINTS };

static void run_buffer_reader(kt_unit *unit, int frames) {
  const kt_buffer *buffer = kt_buffer_to_read(unit);
  int channels = channels_to_play(unit, buffer, frames);
  bool loops = kt_to_int(kt_in(unit, BUFFER_LOOPS));
  int32_t points =
      unit->voice->block < 0 ? KT_UNINTERPOLATED : kt_to_int(kt_in(unit, BUFFER_POINTS));
  for (int i = 0; buffer && i < frames; i++) {
    double position = position_within(unit, buffer, kt_at(unit, BUFFER_PHASE, i), loops);
    for (int channel = 0; channel < channels; channel++)
      kt_out(unit, channel)[i] = kt_buffer_at(buffer, channel, position, points, loops);
  }
}

static void run_buffer_writer(kt_unit *unit, int frames) {
  const kt_buffer *buffer = kt_buffer_to_write(unit);
  int channels = unit->input_count - BUFFER_SIGNALS;
  bool loops = kt_to_int(kt_in(unit, BUFFER_LOOPS));
  channels_to_play(unit, NULL, frames);
  if (!buffer || buffer->channels < channels || unit->voice->block < 0)
    return;
  for (int i = 0; i < frames; i++) {
    float *frame = frame_within(unit, buffer, kt_at(unit, BUFFER_PHASE, i), loops);
    for (int channel = 0; channel < channels; channel++)
      frame[channel] = kt_at(unit, BUFFER_SIGNALS + channel, i);
  }
}

const kt_ugen kt_BufRd = {.run = run_buffer_reader, .inputs = BUFFER_POINTS + 1};
const kt_ugen kt_BufWr = {.run = run_buffer_writer, .inputs = BUFFER_SIGNALS};

// Dbufrd and Dbufwr use only the first channel. The writer has the value to write as
// its third input, and gives it back.
static float pull_buffer_sample(kt_unit *unit, int frame) {
  bool writes = unit->ugen->variant;
  kt_buffer *buffer = kt_find_buffer(unit, kt_pull(unit, 0, frame));
  bool loops = kt_to_int(kt_pull(unit, BUFFER_LOOPS + writes, frame));
  float position = kt_pull(unit, BUFFER_PHASE, frame);
  if (kt_is_nan(position))
    return position;
  float value = writes ? kt_pull(unit, 2, frame) : 0;
  if (!buffer || kt_is_nan(value))
    return value;
  float *sample = frame_within(unit, buffer, position, loops);
  if (writes) {
    *sample = value;
    buffer->content = KT_BUFFER_WRITTEN;
  }
  return *sample;
}

static void rewind_buffer_stream(kt_unit *unit) {
  for (int input = 0; input < unit->ugen->inputs; input++)
    kt_rewind(unit, input);
}

static void look_for_buffer(kt_unit *unit) {
  if (unit->in[0].rate != KT_DEMAND_RATE)
    kt_buffer_to_read(unit);
}

#define KT_BUFFER_STREAM(writes)                                                                   \
  {                                                                                                \
    .start = look_for_buffer, .pull = pull_buffer_sample, .rewind = rewind_buffer_stream,          \
    .inputs = 3 + (writes), .variant = (writes)                                                    \
  }

const kt_ugen kt_Dbufrd = KT_BUFFER_STREAM(false);
const kt_ugen kt_Dbufwr = KT_BUFFER_STREAM(true);

// PlayBuf and RecordBuf move through the buffer by themselves, and a trigger sends them back.

typedef struct {
  double position;
  float trigger;
} buffer_head;

enum { PLAY_RATE = 1, PLAY_TRIGGER, PLAY_START, PLAY_LOOPS, PLAY_DONE_ACTION, PLAY_INPUTS };

// Both have their starting position at the input that is their variant.
static void rewind_buffer_head(kt_unit *unit) {
  ((buffer_head *)unit->state)->position = kt_in(unit, unit->ugen->variant);
  unit->done = false;
}

static void start_buffer_head(kt_unit *unit) {
  look_for_buffer(unit);
  rewind_buffer_head(unit);
}

static void run_buffer_player(kt_unit *unit, int frames) {
  buffer_head *head = unit->state;
  const kt_buffer *buffer = kt_buffer_to_read(unit);
  int channels = channels_to_play(unit, buffer, frames);
  bool loops = kt_to_int(kt_in(unit, PLAY_LOOPS));
  for (int i = 0; buffer && i < frames; i++) {
    if (kt_triggered(&head->trigger, kt_at(unit, PLAY_TRIGGER, i)))
      rewind_buffer_head(unit);
    double position = position_within(unit, buffer, head->position, loops);
    for (int channel = 0; channel < channels; channel++)
      kt_out(unit, channel)[i] = kt_buffer_at(buffer, channel, position, KT_CUBIC, loops);
    head->position = position + kt_at(unit, PLAY_RATE, i);
  }
  if (unit->done)
    kt_done_action(unit, kt_in(unit, PLAY_DONE_ACTION));
}

const kt_ugen kt_PlayBuf = {.start = start_buffer_head,
                            .run = run_buffer_player,
                            .state = sizeof(buffer_head),
                            .inputs = PLAY_INPUTS,
                            .variant = PLAY_START};

enum {
  RECORD_START = 1,
  RECORD_NEW_LEVEL,
  RECORD_OLD_LEVEL,
  RECORD_DIRECTION,
  RECORD_LOOPS,
  RECORD_TRIGGER,
  RECORD_DONE_ACTION,
  RECORD_SIGNALS,
};

static void run_buffer_recorder(kt_unit *unit, int frames) {
  buffer_head *head = unit->state;
  const kt_buffer *buffer = kt_buffer_to_write(unit);
  int channels = unit->input_count - RECORD_SIGNALS;
  channels_to_play(unit, NULL, frames);
  if (!buffer || buffer->channels != channels) {
    unit->done = true;
    return;
  }
  if (kt_triggered(&head->trigger, kt_in(unit, RECORD_TRIGGER)))
    rewind_buffer_head(unit);
  bool loops = kt_to_int(kt_in(unit, RECORD_LOOPS));
  int step = (kt_in(unit, RECORD_DIRECTION) > 0) - (kt_in(unit, RECORD_DIRECTION) < 0);
  float scratch[2][KT_SYNTH_BLOCK];
  const float *new_levels = kt_lagging(unit, RECORD_NEW_LEVEL, scratch[0]);
  const float *old_levels = kt_lagging(unit, RECORD_OLD_LEVEL, scratch[1]);
  for (int i = 0; step && i < frames; i++) {
    if (!loops && !(head->position >= (step < 0) && head->position < buffer->frames))
      break;
    float *frame = frame_within(unit, buffer, head->position, true);
    for (int channel = 0; channel < channels; channel++) {
      frame[channel] =
          kt_at(unit, RECORD_SIGNALS + channel, i) * new_levels[i] + frame[channel] * old_levels[i];
    }
    head->position = position_within(unit, buffer, head->position, true) + step;
  }
  if (!loops && head->position >= buffer->frames) {
    unit->done = true;
    kt_done_action(unit, kt_in(unit, RECORD_DONE_ACTION));
  }
}

const kt_ugen kt_RecordBuf = {.start = start_buffer_head,
                              .run = run_buffer_recorder,
                              .state = sizeof(buffer_head),
                              .inputs = RECORD_SIGNALS,
                              .variant = RECORD_START};

// DelTapWr goes round a mono buffer, and tells DelTapRd where it is.

static void start_tap_writer(kt_unit *unit) { kt_clear_buffer(kt_buffer_to_read(unit)); }

static void run_tap_writer(kt_unit *unit, int frames) {
  int32_t *frame = unit->state;
  const kt_buffer *buffer = kt_buffer_to_write(unit);
  channels_to_play(unit, NULL, frames);
  for (int i = 0; buffer && buffer->channels == 1 && i < frames; i++, ++*frame) {
    *frame %= buffer->frames;
    buffer->samples[*frame] = kt_at(unit, 1, i);
    unit->out[i] = (float)*frame;
  }
}

enum { TAP_WRITER = 1, TAP_SECONDS, TAP_POINTS, TAP_INPUTS };

static void run_tap_reader(kt_unit *unit, int frames) {
  const kt_buffer *buffer = kt_buffer_to_read(unit);
  channels_to_play(unit, NULL, frames);
  int32_t points = kt_to_int(kt_in(unit, TAP_POINTS));
  points = points == KT_LINEAR || points == KT_CUBIC ? points : KT_UNINTERPOLATED;
  float scratch[KT_SYNTH_BLOCK];
  const float *seconds = kt_lagging(unit, TAP_SECONDS, scratch);
  for (int i = 0; buffer && buffer->channels == 1 && i < frames; i++) {
    float age = seconds[i] * (float)kt_sample_rate(unit);
    double position = (double)kt_in(unit, TAP_WRITER) + i - age;
    unit->out[i] =
        kt_buffer_at(buffer, 0, position_within(unit, buffer, position, true), points, true);
  }
}

const kt_ugen kt_DelTapWr = {.start = start_tap_writer,
                             .run = run_tap_writer,
                             .state = sizeof(int32_t),
                             .inputs = 2,
                             .outputs = 1};
const kt_ugen kt_DelTapRd = {
    .start = look_for_buffer, .run = run_tap_reader, .inputs = TAP_INPUTS, .outputs = 1};
