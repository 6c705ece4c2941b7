// Panners for more than two speakers, and ambisonics. Each is a matrix: every output is a weighted
// sum of the first inputs, with weights that follow from the others and ramp across a block.

#include "synthdef/ugens/phase.h"
#include "synthdef/ugens/settings.h"

// A variant is one of these plus a number of signals.
typedef enum {
  MATRIX_PAN4 = 0,
  MATRIX_RING = 4,
  MATRIX_ROTATION = 8,
  MATRIX_ENCODER = 12,
  MATRIX_SPHERE_ENCODER = 16,
  MATRIX_DECODER = 20,
} matrix_kind;

enum { MATRIX_SIGNALS = 3, MATRIX_SETTINGS = 4, SINE_STEPS = 8192 };
enum { AMBISONIC_W, AMBISONIC_X, AMBISONIC_Y, AMBISONIC_Z };

#define AMBISONIC_W_GAIN 0.70710678F

// The cosine and the sine, of an angle that is truncated to a step of scsynth's table.
static kt_f32x4 table_direction(float turns) {
  uint32_t phase = (uint32_t)kt_to_int(turns * SINE_STEPS) * (KT_CYCLE / SINE_STEPS);
  return kt_sines((kt_u32x4){phase + KT_CYCLE / 4, phase});
}

// The gains of the two sides, for a position from -1 to 1.
static kt_f32x4 equal_power_gains(float position) {
  return table_direction((position + 1) / 8 + 0.5F / SINE_STEPS);
}

// A point outside the square is drawn in to its edge.
static float square_gain(const float *set, int speaker) {
  enum { X, Y, LEVEL };
  float reach = kt_clip(__builtin_fabsf(set[X]), kt_clip(__builtin_fabsf(set[Y]), 1, KT_INFINITY),
                        KT_INFINITY);
  return set[LEVEL] * equal_power_gains(set[X] / reach)[speaker % 2] *
         equal_power_gains(set[Y] / reach)[speaker < 2];
}

// Half a sine, which is `width` speakers wide.
static float ring_gain(const float *set, int speaker, int speakers) {
  enum { POSITION, LEVEL, WIDTH, ORIENTATION };
  float edge = (set[POSITION] * (float)speakers + set[WIDTH]) / 2 + set[ORIENTATION];
  float share = kt_wrap(edge - (float)speaker, 0, speakers) / set[WIDTH];
  return share < 1 ? set[LEVEL] * table_direction(share / 2)[1] : 0;
}

// The weight of each signal in an output. `set` has the inputs that follow the signals.
static kt_f32x4 matrix_row(const kt_unit *unit, const float *set, int output) {
  matrix_kind kind = unit->ugen->variant & ~MATRIX_SIGNALS;
  if (kind == MATRIX_PAN4)
    return (kt_f32x4){square_gain(set, output)};
  if (kind == MATRIX_RING)
    return (kt_f32x4){ring_gain(set, output, unit->output_count)};
  if (kind == MATRIX_DECODER) {
    double turns = (set[0] - (float)output) / (float)unit->output_count;
    return (kt_f32x4){AMBISONIC_W_GAIN, kt_sin_turns(turns + 0.25) / 2, kt_sin_turns(turns) / 2};
  }
  kt_f32x4 way = table_direction(set[0] / 2);
  if (kind == MATRIX_ROTATION)
    return output ? (kt_f32x4){-way[1], way[0]} : way;
  bool has_height = kind == MATRIX_SPHERE_ENCODER;
  kt_f32x4 tilt = table_direction(has_height ? set[1] / 4 : 0);
  kt_f32x4 gains = {AMBISONIC_W_GAIN, way[0] * tilt[0], -way[1] * tilt[0], tilt[1]};
  float gain = gains[output & AMBISONIC_Z] * set[1 + has_height];
  // A second signal comes from the opposite side.
  return (kt_f32x4){gain, output == AMBISONIC_W ? gain : -gain};
}

static void run_matrix(kt_unit *unit, int frames) {
  kt_f32x4 *rows = *(kt_f32x4 **)unit->state;
  int signals = unit->ugen->variant & MATRIX_SIGNALS;
  int settings = unit->ugen->inputs - signals;
  bool is_fixed = unit->ugen->variant >= MATRIX_DECODER && unit->voice->block >= 0;
  bool moves = kt_changed(unit, signals, settings) && !is_fixed;
  bool follows = unit->ugen->variant == MATRIX_RING + 1 && kt_varies(unit, signals);
  float set[MATRIX_SETTINGS] = {0};
  for (int i = 0; i < settings; i++)
    set[i] = kt_in(unit, signals + i);
  for (int output = 0; output < unit->output_count; output++) {
    kt_f32x4 target = moves ? matrix_row(unit, set, output) : rows[output];
    kt_f32x4 row = unit->voice->block < 0 ? target : rows[output];
    kt_f32x4 slope = (target - row) / (float)frames;
    float *out = kt_out(unit, output);
    for (int i = 0; i < frames; i++, row += slope) {
      if (follows) {
        set[0] = kt_at(unit, signals, i);
        row = matrix_row(unit, set, output);
      }
      out[i] = 0;
      for (int signal = 0; signal < signals; signal++)
        out[i] += row[signal] * kt_at(unit, signal, i);
    }
    rows[output] = target;
  }
}

static void start_matrix(kt_unit *unit) {
  kt_f32x4 **rows = unit->state;
  *rows = kt_unit_take(unit, unit->output_count * sizeof **rows);
  if (!*rows)
    return;
  kt_advance(unit);
  int kind = unit->ugen->variant & ~MATRIX_SIGNALS;
  bool starts_silent = kind == MATRIX_DECODER || (kind == MATRIX_RING && !kt_varies(unit, 1));
  for (int i = 0; starts_silent && i < unit->output_count; i++)
    *kt_out(unit, i) = 0;
}

#define KT_MATRIX(kind, signals, settings)                                                         \
  {                                                                                                \
    .start = start_matrix, .run = run_matrix, .state = sizeof(void *),                             \
    .inputs = (signals) + (settings), .variant = (kind) + (signals)                                \
  }

const kt_ugen kt_Pan4 = KT_MATRIX(MATRIX_PAN4, 1, 3);
const kt_ugen kt_PanAz = KT_MATRIX(MATRIX_RING, 1, 4);
const kt_ugen kt_Rotate2 = KT_MATRIX(MATRIX_ROTATION, 2, 1);
const kt_ugen kt_PanB2 = KT_MATRIX(MATRIX_ENCODER, 1, 2);
const kt_ugen kt_BiPanB2 = KT_MATRIX(MATRIX_ENCODER, 2, 2);
const kt_ugen kt_PanB = KT_MATRIX(MATRIX_SPHERE_ENCODER, 1, 3);
const kt_ugen kt_DecodeB2 = KT_MATRIX(MATRIX_DECODER, 3, 1);
