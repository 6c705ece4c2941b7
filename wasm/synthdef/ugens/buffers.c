// Buffers that belong to a voice. The server's shared buffers, which have the numbers below theirs,
// are all empty: reading one gives zeros.

#include "synthdef/ugens/interpolation.h"
#include "synthdef/unit.h"

enum { FIRST_LOCAL_BUFFER = 1024 };

typedef struct kt_buffer {
  struct kt_buffer *earlier;
  float *samples; // interleaved
  int32_t number, channels, frames;
  bool is_set;
} kt_buffer;

// Every unit that uses a buffer names it in its first input, and remembers it as its state.
typedef struct {
  kt_buffer *buffer;
  float number;
} buffer_choice;

static kt_buffer *find_buffer(const kt_unit *unit) {
  buffer_choice *choice = unit->state;
  if (choice->number != kt_in(unit, 0) || unit->voice->block <= 0) {
    choice->number = kt_in(unit, 0);
    choice->buffer = unit->voice->buffers;
    int32_t number = kt_to_int(choice->number);
    while (choice->buffer && choice->buffer->number != number)
      choice->buffer = choice->buffer->earlier;
  }
  return choice->buffer && choice->buffer->frames ? choice->buffer : NULL;
}

#define KT_BUFFER_USER(starter, runner, input_count, output_count)                                 \
  {                                                                                                \
    .start = (starter), .run = (runner), .state = sizeof(buffer_choice), .inputs = (input_count),  \
    .outputs = (output_count)                                                                      \
  }

// For the units that do all their work at the start.
static void keep_first_frame(kt_unit *unit, int frames) {
  if (unit->output_count)
    kt_fill(unit->out, frames, *unit->out);
  kt_sleep(unit);
}

static void start_local_buffer(kt_unit *unit) {
  kt_buffer *buffer = unit->state;
  kt_buffer *earlier = unit->voice->buffers;
  buffer->earlier = earlier;
  buffer->number = earlier ? earlier->number + 1 : FIRST_LOCAL_BUFFER;
  buffer->channels = kt_int_within(kt_in(unit, 0), 0, INT32_MAX);
  int32_t frames = buffer->channels ? kt_int_within(kt_in(unit, 1), 0, INT32_MAX) : 0;
  buffer->samples = kt_unit_take(unit, (double)frames * buffer->channels * sizeof(float));
  buffer->frames = buffer->samples ? frames : 0;
  unit->voice->buffers = buffer;
  *unit->out = (float)buffer->number;
}

const kt_ugen kt_LocalBuf = {.start = start_local_buffer,
                             .run = keep_first_frame,
                             .state = sizeof(kt_buffer),
                             .inputs = 2,
                             .outputs = 1};

// scsynth needs to be told how many there will be, and we do not.
const kt_ugen kt_MaxLocalBufs = {.run = keep_first_frame};

enum { SET_BUFFER_OFFSET = 1, SET_BUFFER_COUNT, SET_BUFFER_VALUES };

static void set_buffer(kt_unit *unit) {
  kt_buffer *buffer = find_buffer(unit);
  if (!buffer)
    return;
  int64_t at = kt_to_int(kt_in(unit, SET_BUFFER_OFFSET));
  int count =
      kt_int_within(kt_in(unit, SET_BUFFER_COUNT), 0, unit->input_count - SET_BUFFER_VALUES);
  for (int i = 0; i < count; i++, at++) {
    if (at >= 0 && at < buffer->frames * buffer->channels)
      buffer->samples[at] = kt_in(unit, SET_BUFFER_VALUES + i);
  }
  buffer->is_set = true;
}

static void clear_buffer(kt_unit *unit) {
  kt_buffer *buffer = find_buffer(unit);
  if (!buffer || !buffer->is_set)
    return;
  memset(buffer->samples, 0, sizeof(float) * buffer->frames * buffer->channels);
  buffer->is_set = false;
}

const kt_ugen kt_SetBuf = KT_BUFFER_USER(set_buffer, keep_first_frame, SET_BUFFER_VALUES, 0);
const kt_ugen kt_ClearBuf = KT_BUFFER_USER(clear_buffer, keep_first_frame, 1, 0);

static void run_buffer_frames(kt_unit *unit, int frames) {
  const kt_buffer *buffer = find_buffer(unit);
  kt_fill(unit->out, frames, buffer ? (float)buffer->frames : 0);
  kt_sleep(unit);
}

const kt_ugen kt_BufFrames = KT_BUFFER_USER(NULL, run_buffer_frames, 1, 1);

static void run_index(kt_unit *unit, int frames) {
  const kt_buffer *buffer = find_buffer(unit);
  int32_t last = buffer ? buffer->frames * buffer->channels - 1 : 0;
  for (int i = 0; i < frames; i++)
    unit->out[i] = buffer ? buffer->samples[kt_int_within(kt_at(unit, 1, i), 0, last)] : 0;
}

const kt_ugen kt_Index = KT_BUFFER_USER(NULL, run_index, 2, 1);

enum { BUFFER_PHASE = 1, BUFFER_LOOPS, BUFFER_POINTS, BUFFER_SIGNALS = BUFFER_POINTS };

static bool buffer_loops(const kt_unit *unit) { return kt_to_int(kt_in(unit, BUFFER_LOOPS)); }

// From 0 to the buffer's length. Without a loop, a phase that reaches an end makes the unit done.
static double buffer_phase(kt_unit *unit, const kt_buffer *buffer, int frame) {
  double phase = kt_at(unit, BUFFER_PHASE, frame);
  if (buffer_loops(unit))
    return kt_clip(kt_wrap(phase, 0, buffer->frames), 0, buffer->frames);
  unit->done |= phase < 0 || phase >= buffer->frames - 1;
  return kt_clip(phase, 0, buffer->frames - 1);
}

static float *buffer_frame(const kt_buffer *buffer, int32_t frame, bool loops) {
  if (frame < 0 || frame >= buffer->frames) {
    frame = loops ? (frame + buffer->frames) % buffer->frames
                  : kt_int_within(frame, 0, buffer->frames - 1);
  }
  return buffer->samples + frame * buffer->channels;
}

static void run_buffer_reader(kt_unit *unit, int frames) {
  const kt_buffer *buffer = find_buffer(unit);
  int channels = buffer ? kt_least(buffer->channels, unit->output_count) : 0;
  for (int channel = channels; channel < unit->output_count; channel++)
    kt_fill(kt_out(unit, channel), frames, 0);
  int32_t points =
      unit->voice->block < 0 ? KT_UNINTERPOLATED : kt_to_int(kt_in(unit, BUFFER_POINTS));
  for (int i = 0; buffer && i < frames; i++) {
    double phase = buffer_phase(unit, buffer, i);
    float share = kt_fraction(phase);
    const float *near[KT_CUBIC];
    for (int point = 0; point < KT_CUBIC; point++)
      near[point] = buffer_frame(buffer, (int32_t)phase + point - 1, buffer_loops(unit));
    for (int channel = 0; channel < channels; channel++) {
      float x = near[1][channel];
      if (points == KT_LINEAR)
        x = kt_linear(share, x, near[2][channel]);
      else if (points != KT_UNINTERPOLATED)
        x = kt_cubic(share, near[0][channel], x, near[2][channel], near[3][channel]);
      kt_out(unit, channel)[i] = x;
    }
  }
}

static void run_buffer_writer(kt_unit *unit, int frames) {
  const kt_buffer *buffer = find_buffer(unit);
  int channels = unit->input_count - BUFFER_SIGNALS;
  if (unit->output_count)
    kt_fill(unit->out, frames, 0);
  if (!buffer || buffer->channels < channels || unit->voice->block < 0)
    return;
  for (int i = 0; i < frames; i++) {
    float *frame = buffer_frame(buffer, (int32_t)buffer_phase(unit, buffer, i), true);
    for (int channel = 0; channel < channels; channel++)
      frame[channel] = kt_at(unit, BUFFER_SIGNALS + channel, i);
  }
}

const kt_ugen kt_BufRd = KT_BUFFER_USER(NULL, run_buffer_reader, BUFFER_POINTS + 1, 0);
const kt_ugen kt_BufWr = KT_BUFFER_USER(NULL, run_buffer_writer, BUFFER_SIGNALS, 0);
