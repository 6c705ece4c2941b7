// Units that take a buffer as a table, whatever its channels: look-ups, searches and oscillators.

#include "synthdef/buffer.h"
#include "synthdef/ugens/interpolation.h"

// A wavetable holds a pair for each point: 2a - b and b - a, for the line from a to the next, b.
static float wavetable_at(const kt_buffer *table, uint32_t point, float share) {
  return table->samples[2 * point] + table->samples[2 * point + 1] * (1 + share);
}

enum {
  LOOK_UP_CLIPPED,
  LOOK_UP_LINEAR,
  LOOK_UP_WRAPPED,
  LOOK_UP_FOLDED,
  LOOK_UP_DEGREE,
  LOOK_UP_SHAPE,
  LOOK_UP_EQUAL,
  LOOK_UP_BETWEEN,
};

static float look_up(const kt_unit *unit, const kt_buffer *table, float x) {
  const float *values = table->samples;
  int32_t last = table->size - 1;
  double whole = __builtin_floorf(x);
  float added = 0;
  switch (unit->ugen->variant) {
  case LOOK_UP_LINEAR: {
    int32_t index = kt_int_within(x, 0, last);
    return kt_linear(x - (float)whole, values[index], values[index + (index < last)]);
  }
  case LOOK_UP_SHAPE: {
    int32_t points = table->size / 2;
    float place = kt_clip((x + 1) * (float)points / 2, 0, points - 0.001);
    int32_t point = kt_int_within(place, 0, points - 1);
    return points ? wavetable_at(table, point, place - (float)point) : 0;
  }
  case LOOK_UP_DEGREE:
    added = kt_in(unit, 2) * __builtin_floor(whole / table->size);
    whole = kt_wrap(whole, 0, table->size);
    break;
  case LOOK_UP_WRAPPED:
    // scsynth rounds towards 0 only in a whole block.
    if (kt_is_audio(unit) && unit->voice->block >= 0)
      whole = __builtin_truncf(x);
    whole = kt_wrap(whole, 0, table->size);
    break;
  case LOOK_UP_FOLDED:
    whole = kt_fold(__builtin_truncf(x), 0, last);
    break;
  default:
    break;
  }
  return values[kt_int_within(whole, 0, last)] + added;
}

static void run_look_up(kt_unit *unit, int frames) {
  const kt_buffer *table = kt_buffer_to_read(unit);
  for (int i = 0; i < frames; i++)
    unit->out[i] = table ? look_up(unit, table, kt_at(unit, 1, i)) : 0;
}

// A search is charged to the voice's allowance of pulls, so that a huge table cannot stall it.
enum { SEARCHED_FOR_A_PULL = 256 };

static float search_table(const kt_unit *unit, const kt_buffer *table, float x) {
  const float *values = table->samples;
  bool is_exact = unit->ugen->variant == LOOK_UP_EQUAL;
  for (int32_t i = 0; i < table->size; i++) {
    if (is_exact ? values[i] == x : values[i] > x)
      return is_exact || !i ? (float)i : (float)i + (x - values[i]) / (values[i] - values[i - 1]);
    if ((i + 1) % SEARCHED_FOR_A_PULL == 0 && unit->voice->pulls_left-- <= 0)
      break;
  }
  return is_exact ? -1 : (float)(table->size - 1);
}

static void run_table_search(kt_unit *unit, int frames) {
  const kt_buffer *table = kt_buffer_to_read(unit);
  for (int i = 0; i < frames; i++) {
    float x = kt_at(unit, 1, i);
    if (i && x == kt_at(unit, 1, i - 1))
      unit->out[i] = unit->out[i - 1];
    else
      unit->out[i] = table ? search_table(unit, table, x) : 0;
  }
}

#define KT_LOOK_UP(runner, kind)                                                                   \
  { .run = (runner), .inputs = 2 + ((kind) == LOOK_UP_DEGREE), .outputs = 1, .variant = (kind) }

const kt_ugen kt_Index = KT_LOOK_UP(run_look_up, LOOK_UP_CLIPPED);
const kt_ugen kt_IndexL = KT_LOOK_UP(run_look_up, LOOK_UP_LINEAR);
const kt_ugen kt_WrapIndex = KT_LOOK_UP(run_look_up, LOOK_UP_WRAPPED);
const kt_ugen kt_FoldIndex = KT_LOOK_UP(run_look_up, LOOK_UP_FOLDED);
const kt_ugen kt_DegreeToKey = KT_LOOK_UP(run_look_up, LOOK_UP_DEGREE);
const kt_ugen kt_Shaper = KT_LOOK_UP(run_look_up, LOOK_UP_SHAPE);
const kt_ugen kt_DetectIndex = KT_LOOK_UP(run_table_search, LOOK_UP_EQUAL);
const kt_ugen kt_IndexInBetween = KT_LOOK_UP(run_table_search, LOOK_UP_BETWEEN);

// The oscillators. A phase has 65,536 steps to a point of the table, and as in scsynth what it
// moves by is truncated. A variant is the number of phases plus these.

enum { TABLE_PHASES = 3, TABLE_PLAIN = 4, TABLE_SWEPT = 8 };
enum { TABLE_POINT = 65536, MOST_TABLE_POINTS = 65536 };
enum { TABLE_HERTZ = 1, TABLE_RADIANS, TABLE_BEATS = TABLE_RADIANS };

static uint32_t table_points(const kt_unit *unit, const kt_buffer *table) {
  uint32_t points = !table ? 0 : unit->ugen->variant & TABLE_PLAIN ? table->size : table->size / 2;
  return points <= MOST_TABLE_POINTS ? points : 0;
}

static float table_wave(const kt_unit *unit, const kt_buffer *table, uint32_t phase) {
  uint32_t point = phase / TABLE_POINT & (table_points(unit, table) - 1);
  if (unit->ugen->variant & TABLE_PLAIN)
    return table->samples[point];
  return wavetable_at(table, point, (float)(phase % TABLE_POINT) / TABLE_POINT);
}

// `scale` is the steps in a frame for each hertz.
static uint32_t table_step(const kt_unit *unit, int which, int frame, double scale) {
  int variant = unit->ugen->variant;
  if ((variant & TABLE_PHASES) != 2)
    return kt_to_int(kt_at(unit, TABLE_HERTZ + which, variant & TABLE_SWEPT ? 0 : frame) * scale);
  uint32_t beat = kt_to_int(kt_in(unit, TABLE_BEATS) * (0.5 - which) * scale);
  return kt_to_int(kt_in(unit, TABLE_HERTZ) * scale) + beat;
}

static void run_table_oscillator(kt_unit *unit, int frames) {
  uint32_t *phases = unit->state;
  int count = unit->ugen->variant & TABLE_PHASES;
  bool is_swept = unit->ugen->variant & TABLE_SWEPT;
  float scratch[2][KT_SYNTH_BLOCK];
  const float *radians = kt_lagging(unit, TABLE_RADIANS, scratch[0]);
  const float *places = kt_lagging(unit, 0, scratch[1]);
  const kt_buffer *tables[2] = {0};
  float first = KT_NAN;
  for (int i = 0; i < frames; i++) {
    float place = is_swept ? places[i] : kt_in(unit, 0);
    if (first != __builtin_floorf(place)) {
      first = __builtin_floorf(place);
      tables[0] = kt_find_buffer(unit, first);
      tables[1] = kt_find_buffer(unit, first + (float)is_swept);
    }
    uint32_t points = table_points(unit, tables[0]);
    double cycle = (double)points * TABLE_POINT;
    uint32_t offset = count == 1 ? kt_to_int(radians[i] * (cycle / (2 * KT_PI))) : 0;
    float sum = 0;
    for (int which = 0; points && points == table_points(unit, tables[1]) && which < count;
         which++) {
      float x = table_wave(unit, tables[0], phases[which] + offset);
      if (is_swept)
        x = kt_linear(place - first, x, table_wave(unit, tables[1], phases[which] + offset));
      sum += x;
      phases[which] += table_step(unit, which, i, cycle * kt_sample_seconds(unit));
    }
    unit->out[i] = sum;
  }
}

#define KT_TABLE_OSCILLATOR(count, kind)                                                           \
  {                                                                                                \
    .start = kt_peek, .run = run_table_oscillator, .state = (count) * sizeof(uint32_t),            \
    .inputs = 3 + ((count) == 3), .outputs = 1, .variant = (count) + (kind)                        \
  }

const kt_ugen kt_Osc = KT_TABLE_OSCILLATOR(1, 0);
const kt_ugen kt_OscN = KT_TABLE_OSCILLATOR(1, TABLE_PLAIN);
const kt_ugen kt_COsc = KT_TABLE_OSCILLATOR(2, 0);
const kt_ugen kt_VOsc = KT_TABLE_OSCILLATOR(1, TABLE_SWEPT);
const kt_ugen kt_VOsc3 = KT_TABLE_OSCILLATOR(3, TABLE_SWEPT);
