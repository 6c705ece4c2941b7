// Granular units: each trigger starts a short sound under a window, with the settings of that
// moment.

#include "synthdef/buffer.h"
#include "synthdef/ugens/interpolation.h"
#include "synthdef/ugens/phase.h"

enum { GRAIN_SINE, GRAIN_FM, GRAIN_INPUT, GRAIN_BUFFER, GRAIN_CENTRED, GRAIN_WARP };

// What the grain units' inputs mean. GRAIN_SOURCE is a frequency, a signal or a buffer.
enum {
  GRAIN_SECONDS,
  GRAIN_SOURCE,
  GRAIN_RATE,  // in the buffer, or the frequency that modulates
  GRAIN_PLACE, // in the buffer, or the index of modulation
  GRAIN_POINTS,
  GRAIN_PAN,
  GRAIN_WINDOW,
  GRAIN_LEVEL,
  GRAIN_SETTINGS,
};

// Which input has each setting, by variant; -1 where there is none.
static const int16_t grain_inputs[][GRAIN_SETTINGS] = {
    [GRAIN_SINE] = {1, 2, -1, -1, -1, 3, 4, -1},   [GRAIN_FM] = {1, 2, 3, 4, -1, 5, 6, -1},
    [GRAIN_INPUT] = {1, -1, -1, -1, -1, 3, 4, -1}, [GRAIN_BUFFER] = {1, 2, 3, 4, 5, 6, 7, -1},
    [GRAIN_CENTRED] = {4, 1, 2, 3, 7, 5, -1, 6},   [GRAIN_WARP] = {3, 0, 2, 1, 7, -1, 4, -1},
};

enum { GRAIN_SIGNAL = 2, WARP_OVERLAPS = 5, WARP_SCATTER };
enum { FIXED_GRAIN_ROOM = 64, MOST_GRAINS = 4096, SHORTEST_GRAIN = 4, LONGEST_GRAIN = 1 << 30 };

typedef struct {
  float settings[GRAIN_SETTINGS];
  const kt_buffer *origin, *window;
  double position;
  double frames; // its window has the fraction too
  uint32_t phase, modulation;
  int32_t age;
  int32_t output; // the first of the two that it is panned between
  float gains[2];
} sound_grain;

typedef struct {
  sound_grain *grains;
  int32_t count, room;
  float trigger;
  int32_t *waits; // Warp1: the frames until each channel's next grain
} grain_cloud;

// Two outputs are left and right, and more stand in a ring.
static void pan_grain(const kt_unit *unit, sound_grain *grain) {
  int outputs = unit->output_count;
  double turn = grain->settings[GRAIN_PAN] / 2;
  double share = outputs == 2 ? kt_clip(turn + 0.5, 0, 1) : 0;
  if (outputs > 2) {
    double place = kt_clip(kt_fraction(turn), 0, 1) * outputs + 0.5;
    grain->output = (int32_t)place % outputs;
    share = kt_fraction(place);
  }
  for (int side = 0; side < 2; side++)
    grain->gains[side] = kt_sin_turns((share + 1 - side) / 4) * grain->settings[GRAIN_LEVEL];
}

// NULL if there is no room, or a buffer is missing.
static sound_grain *begin_grain(kt_unit *unit, int frame) {
  grain_cloud *cloud = unit->state;
  int kind = unit->ugen->variant;
  if (cloud->count + 1 >= cloud->room)
    return NULL;
  sound_grain *grain = &cloud->grains[cloud->count];
  *grain = (sound_grain){.settings = {[GRAIN_WINDOW] = -1, [GRAIN_LEVEL] = 1}};
  float *settings = grain->settings;
  for (int i = 0; i < GRAIN_SETTINGS; i++) {
    if (grain_inputs[kind][i] >= 0)
      settings[i] = kt_pull(unit, grain_inputs[kind][i], frame);
  }
  grain->frames =
      kt_clip(settings[GRAIN_SECONDS] * kt_sample_rate(unit), SHORTEST_GRAIN, LONGEST_GRAIN);
  pan_grain(unit, grain);
  if (settings[GRAIN_WINDOW] >= 0 &&
      !(grain->window = kt_find_buffer(unit, settings[GRAIN_WINDOW])))
    return NULL;
  if (kind >= GRAIN_BUFFER) {
    const kt_buffer *origin = grain->origin = kt_find_buffer(unit, settings[GRAIN_SOURCE]);
    if (!origin || (kind != GRAIN_WARP && origin->channels != 1))
      return NULL;
    settings[GRAIN_RATE] *= origin->rate / KT_SYNTH_RATE;
    grain->position = settings[GRAIN_PLACE] * (float)origin->frames;
    if (kind == GRAIN_CENTRED) {
      grain->frames = __builtin_floor(grain->frames);
      grain->position =
          settings[GRAIN_PLACE] * origin->rate - 0.5 * grain->frames * settings[GRAIN_RATE];
    }
  }
  cloud->count++;
  return grain;
}

static float grain_sine(uint32_t phase) { return kt_sines((kt_u32x4){phase})[0]; }

static float next_grain_sample(const kt_unit *unit, sound_grain *grain, int frame) {
  const float *settings = grain->settings;
  const kt_buffer *origin = grain->origin;
  if (origin) {
    double position = grain->position;
    if (!(position >= 0 && position < origin->frames))
      position = kt_clip(kt_wrap(position, 0, origin->frames), 0, origin->frames);
    grain->position = position + settings[GRAIN_RATE];
    int points = settings[GRAIN_POINTS] >= KT_CUBIC    ? KT_CUBIC
                 : settings[GRAIN_POINTS] >= KT_LINEAR ? KT_LINEAR
                                                       : KT_UNINTERPOLATED;
    return kt_buffer_at(origin, grain->output % origin->channels, position, points, true);
  }
  if (unit->ugen->variant == GRAIN_INPUT)
    return kt_at(unit, GRAIN_SIGNAL, frame);
  float x = grain_sine(grain->phase);
  float hertz = settings[GRAIN_SOURCE];
  if (unit->ugen->variant == GRAIN_FM) {
    hertz += grain_sine(grain->modulation) * (settings[GRAIN_PLACE] * settings[GRAIN_RATE]);
    grain->modulation += kt_phase_step(unit, settings[GRAIN_RATE]);
  }
  grain->phase += kt_phase_step(unit, hertz);
  return x;
}

// The window is Hann's, a frame ahead, unless it is a buffer.
static float grain_window(const sound_grain *grain) {
  const kt_buffer *window = grain->window;
  if (window) {
    double position = (double)grain->age * window->frames / grain->frames;
    return kt_buffer_at(window, 0, position, KT_LINEAR, true);
  }
  float sine = grain_sine((uint32_t)((grain->age + 1.0) / grain->frames * KT_CYCLE / 2));
  return sine * sine;
}

// Plays the rest of the block, and drops the grain if that is its end.
static void play_grain(kt_unit *unit, sound_grain *grain, int from, int frames) {
  grain_cloud *cloud = unit->state;
  float *first = kt_out(unit, grain->output);
  float *second = kt_out(unit, grain->output + 1 < unit->output_count ? grain->output + 1 : 0);
  unit->voice->effort += 30 * (frames - from);
  for (int i = from; i < frames && grain->age < (int32_t)grain->frames; i++, grain->age++) {
    float x = next_grain_sample(unit, grain, i) * grain_window(grain);
    first[i] += x * grain->gains[0];
    second[i] += x * grain->gains[1];
  }
  if (grain->age == (int32_t)grain->frames)
    *grain = cloud->grains[--cloud->count];
}

// Each channel of Warp1 has grains of its own, which follow one another by the clock.
static void begin_warp_grains(kt_unit *unit, int frame, int frames) {
  int32_t *wait = ((grain_cloud *)unit->state)->waits;
  for (int channel = 0; channel < unit->output_count; channel++, wait++) {
    *wait -= *wait > 0;
    sound_grain *grain = *wait ? NULL : begin_grain(unit, frame);
    if (!grain)
      continue;
    double scatter = kt_at(unit, WARP_SCATTER, frame) * kt_random_signed(unit);
    grain->frames = kt_int_within(grain->frames * (1 + scatter), SHORTEST_GRAIN, LONGEST_GRAIN);
    grain->output = channel;
    grain->gains[0] = 1;
    grain->gains[1] = 0;
    *wait = kt_int_within(grain->frames / kt_at(unit, WARP_OVERLAPS, frame), 0, LONGEST_GRAIN);
    play_grain(unit, grain, frame, frames);
  }
}

static void run_grains(kt_unit *unit, int frames) {
  grain_cloud *cloud = unit->state;
  for (int output = 0; output < unit->output_count; output++)
    kt_fill(kt_out(unit, output), frames, 0);
  for (int32_t index = cloud->count; index--;)
    play_grain(unit, &cloud->grains[index], 0, frames);
  for (int i = 0; i < frames; i++) {
    if (unit->ugen->variant == GRAIN_WARP) {
      begin_warp_grains(unit, i, frames);
    } else if (kt_triggered(&cloud->trigger, kt_at(unit, 0, i))) {
      sound_grain *grain = begin_grain(unit, i);
      if (grain)
        play_grain(unit, grain, i, frames);
    }
  }
}

static void start_grains(kt_unit *unit) {
  grain_cloud *cloud = unit->state;
  int kind = unit->ugen->variant;
  int room_input = unit->ugen->inputs;
  cloud->room = FIXED_GRAIN_ROOM * (kind == GRAIN_WARP ? unit->output_count : 1);
  if (kind < GRAIN_CENTRED && room_input < unit->input_count)
    cloud->room = kt_int_within(kt_in(unit, room_input), 0, MOST_GRAINS);
  cloud->grains = kt_unit_take(unit, (double)cloud->room * sizeof(sound_grain));
  cloud->waits = kt_unit_take(unit, unit->output_count * sizeof(int32_t));

  // For the warning about a missing buffer.
  for (int i = kind < GRAIN_BUFFER ? GRAIN_WINDOW : GRAIN_SOURCE; i <= GRAIN_WINDOW;
       i += GRAIN_WINDOW - GRAIN_SOURCE) {
    int input = grain_inputs[kind][i];
    if (input >= 0 && unit->in[input].rate != KT_DEMAND_RATE && kt_in(unit, input) >= 0)
      kt_find_buffer(unit, kt_in(unit, input));
  }
  if (cloud->grains && cloud->waits && kind < GRAIN_CENTRED)
    kt_advance(unit);
}

#define KT_GRAINS(kind, input_count)                                                               \
  {                                                                                                \
    .start = start_grains, .run = run_grains, .state = sizeof(grain_cloud),                        \
    .inputs = (input_count), .outputs = 1, .variant = (kind)                                       \
  }

const kt_ugen kt_GrainSin = KT_GRAINS(GRAIN_SINE, 5);
const kt_ugen kt_GrainFM = KT_GRAINS(GRAIN_FM, 7);
const kt_ugen kt_GrainIn = KT_GRAINS(GRAIN_INPUT, 5);
const kt_ugen kt_GrainBuf = KT_GRAINS(GRAIN_BUFFER, 8);
const kt_ugen kt_TGrains = KT_GRAINS(GRAIN_CENTRED, 8);
const kt_ugen kt_Warp1 = KT_GRAINS(GRAIN_WARP, 8);

// One sine under a parabola, with the settings that it starts with. Then it ends the voice.

typedef struct {
  float hertz, level;
  double age, frames;
} lone_grain;

static void start_lone_grain(kt_unit *unit) {
  double frames = kt_clip(kt_in(unit, 1) * kt_sample_rate(unit), 1, LONGEST_GRAIN);
  *(lone_grain *)unit->state = (lone_grain){kt_in(unit, 0), kt_in(unit, 2), 0, frames};
}

static void run_lone_grain(kt_unit *unit, int frames) {
  lone_grain *grain = unit->state;
  for (int i = 0; i < frames; i++) {
    double share = grain->age / grain->frames;
    double sine = kt_sin_turns(grain->age * grain->hertz * kt_sample_seconds(unit));
    unit->out[i] =
        ++grain->age > grain->frames + 0.5 ? 0 : 4 * share * (1 - share) * grain->level * sine;
  }
  unit->voice->ended |= grain->age + 0.5 > grain->frames;
}

const kt_ugen kt_PSinGrain = {.start = start_lone_grain,
                              .run = run_lone_grain,
                              .state = sizeof(lone_grain),
                              .inputs = 3,
                              .outputs = 1};
