// Chaotic generators. Each iterates a map at a frequency, and joins the values in steps (N), lines
// (L) or cubic curves (C). Their inputs are the frequency, the map's parameters and its first
// point.

#include "synthdef/ugens/interpolation.h"
#include "synthdef/ugens/rare/steps.h"
#include "synthdef/ugens/settings.h"

// A variant is one of these plus a number of points.
typedef enum {
  MAP_GINGERBREAD = 0,
  MAP_CONGRUENTIAL = 8,
  // These start again when their first point changes.
  MAP_CUSP = 16,
  MAP_QUADRATIC = 24,
  MAP_STANDARD = 32,
  MAP_LATOOCARFIAN = 40,
  MAP_LORENZ = 48,
  MAP_SINE = 56,
  MAP_HENON = 64,
} chaos_map;

enum { CHAOS_POINTS = 7, CHAOS_AXES = 3, CHAOS_PARAMETERS = 4 };

typedef struct {
  double point[CHAOS_AXES];
  double share;           // of the way to the next iteration
  float frames;           // since the last
  float values[KT_CUBIC]; // the newest last
  float curve[KT_CUBIC];  // what they were after the last iteration
  bool has_iterated;
  bool has_escaped; // Henon's map, to infinity
} chaos_state;

static chaos_map map_of(const kt_unit *unit) { return unit->ugen->variant & ~CHAOS_POINTS; }

static int map_axes(chaos_map map) {
  return map == MAP_LORENZ ? 3 : map == MAP_GINGERBREAD || map >= MAP_STANDARD ? 2 : 1;
}

// One step of the classical Runge-Kutta method.
static void follow_lorenz(double *point, const double *p) {
  static const double reaches[] = {0, 0.5, 0.5, 1};
  double slopes[CHAOS_AXES] = {0};
  double sums[CHAOS_AXES] = {0};
  for (int stage = 0; stage < 4; stage++) {
    double at[CHAOS_AXES];
    for (int axis = 0; axis < CHAOS_AXES; axis++)
      at[axis] = point[axis] + reaches[stage] * p[3] * slopes[axis];
    slopes[0] = p[0] * (at[1] - at[0]);
    slopes[1] = at[0] * (p[1] - at[2]) - at[1];
    slopes[2] = at[0] * at[1] - p[2] * at[2];
    for (int axis = 0; axis < CHAOS_AXES; axis++)
      sums[axis] += (reaches[stage] == 0.5 ? 2 : 1) * slopes[axis];
  }
  for (int axis = 0; axis < CHAOS_AXES; axis++)
    point[axis] += p[3] * sums[axis] / 6;
}

static double within_cycle(double radians) { return kt_wrap(radians, 0, 2 * KT_PI); }

// `p` has the parameters, in the order of their inputs.
static void iterate_map(chaos_map map, double *point, const double *p) {
  double x = point[0];
  double y = point[1];
  point[1] = x;
  switch (map) {
  case MAP_GINGERBREAD:
    point[0] = 1 - y + __builtin_fabs(x);
    break;
  case MAP_CONGRUENTIAL:
    point[0] = kt_wrap(p[0] * x + p[1], 0, p[2]);
    break;
  case MAP_CUSP:
    point[0] = p[0] - p[1] * __builtin_sqrt(__builtin_fabs(x));
    break;
  case MAP_QUADRATIC:
    point[0] = p[0] * x * x + p[1] * x + p[2];
    break;
  case MAP_STANDARD:
    point[1] = within_cycle(y + p[0] * kt_sin(x));
    point[0] = within_cycle(x + point[1]);
    break;
  case MAP_LATOOCARFIAN:
    point[0] = kt_sin(p[1] * y) + p[2] * kt_sin(p[1] * x);
    point[1] = kt_sin(p[0] * x) + p[3] * kt_sin(p[0] * y);
    break;
  case MAP_LORENZ:
    point[1] = y;
    follow_lorenz(point, p);
    break;
  case MAP_SINE:
    point[0] = kt_sin(p[0] * y + p[1] * x);
    point[1] = within_cycle(p[2] * y + p[3]);
    break;
  case MAP_HENON:
    point[0] = 1 - p[0] * x * x + p[1] * y;
    break;
  }
}

static float chaos_value(const chaos_state *chaos, chaos_map map, const double *p) {
  double x = chaos->point[0];
  if (map == MAP_CONGRUENTIAL)
    return 2 * x / p[2] - 1;
  return map == MAP_STANDARD ? x / KT_PI - 1 : map == MAP_LORENZ ? x * 0.04 : x;
}

static void add_chaos_value(chaos_state *chaos, float value) {
  for (int i = 1; i < KT_CUBIC; i++)
    chaos->values[i - 1] = chaos->values[i];
  chaos->values[KT_CUBIC - 1] = value;
}

// Henon's map has no values until its parameters change, after which it starts again.
static void place_henon(kt_unit *unit, chaos_state *chaos, int points) {
  bool starts = unit->voice->block < 0;
  if (!kt_changed(unit, 1, 4) || !(starts || chaos->has_escaped))
    return;
  float first = kt_in(unit, 3);
  float second = kt_in(unit, 4);
  kt_fill(chaos->values, KT_CUBIC, starts ? second : first);
  add_chaos_value(chaos, first);
  if (points == KT_CUBIC)
    add_chaos_value(chaos, second);
  chaos->point[0] = chaos->values[3];
  chaos->point[1] = chaos->values[2];
  chaos->has_escaped = false;
}

static void escape_henon(kt_unit *unit, chaos_state *chaos, int points) {
  kt_fill(chaos->values, KT_CUBIC, points == KT_UNINTERPOLATED ? kt_in(unit, 3) : 0);
  chaos->values[3] = points == KT_CUBIC;
}

// Takes up the first point, at the start and if it has changed.
static void place_chaos(kt_unit *unit, chaos_state *chaos, int points, const double *p) {
  chaos_map map = map_of(unit);
  int axes = map_axes(map);
  int first = unit->ugen->inputs - axes;
  bool starts = unit->voice->block < 0;
  chaos->values[3] = chaos_value(chaos, map, p);
  if (!kt_changed(unit, first, axes) || !(starts || map >= MAP_CUSP))
    return;
  // FBSineC takes up only the new x, as its last two values.
  if (!starts && map == MAP_SINE && points == KT_CUBIC) {
    chaos->point[0] = chaos->values[3] = kt_in(unit, first);
    add_chaos_value(chaos, chaos->values[3]);
    return;
  }
  for (int axis = 0; axis < axes; axis++)
    chaos->point[axis] = kt_in(unit, first + axis);
  float value = chaos_value(chaos, map, p);
  if (starts)
    kt_fill(chaos->values, KT_CUBIC, map < MAP_CUSP ? chaos->point[axes - 1] : value);
  // StandardN shows a new point a block late.
  if (unit->ugen->variant != MAP_STANDARD + KT_UNINTERPOLATED)
    add_chaos_value(chaos, value);
  if (starts)
    chaos->curve[0] = map == MAP_SINE ? 0 : chaos->values[0];
}

static float chaos_level(const chaos_state *chaos, chaos_map map, int points) {
  const float *values = points == KT_CUBIC ? chaos->curve : chaos->values;
  float share = chaos->share;
  if (points == KT_UNINTERPOLATED)
    return values[map == MAP_HENON ? 2 : 3];
  if (points == KT_LINEAR)
    return kt_linear(share, values[2], values[3]);
  if (chaos->has_iterated)
    return kt_cubic(share, values[0], values[1], values[2], values[3]);
  // Before the first iteration, scsynth has the first value for each of the curve's coefficients.
  return values[0] * (1 + share) * (1 + share * share);
}

static void run_chaos(kt_unit *unit, int frames) {
  chaos_state *chaos = unit->state;
  chaos_map map = map_of(unit);
  double p[CHAOS_PARAMETERS] = {0};
  for (int i = 0; i < CHAOS_PARAMETERS && i + 1 < unit->ugen->inputs; i++)
    p[i] = kt_in(unit, i + 1);
  if (map == MAP_CONGRUENTIAL)
    p[2] = kt_clip(p[2], 0.001F, KT_INFINITY);
  int points = unit->ugen->variant & CHAOS_POINTS;
  if (map == MAP_HENON)
    place_henon(unit, chaos, points);
  else
    place_chaos(unit, chaos, points, p);
  double rate = kt_sample_rate(unit);
  float period = rate / kt_clip(kt_in(unit, 0), 0.001F, rate);
  for (int i = 0; i < frames; i++) {
    if (chaos->frames >= period) {
      chaos->frames -= period;
      if (!chaos->has_escaped) {
        iterate_map(map, chaos->point, p);
        chaos->has_escaped = map == MAP_HENON && !(__builtin_fabs(chaos->point[0]) <= 1.5);
        add_chaos_value(chaos, chaos_value(chaos, map, p));
      }
      if (chaos->has_escaped)
        escape_henon(unit, chaos, points);
      memcpy(chaos->curve, chaos->values, sizeof chaos->curve);
      chaos->share = 0;
      chaos->has_iterated = true;
    }
    chaos->frames++;
    unit->out[i] = chaos_level(chaos, map, points);
    chaos->share += 1 / period;
  }
}

#define KT_CHAOS(map, points, input_count)                                                         \
  {                                                                                                \
    .run = run_chaos, .state = sizeof(chaos_state), .inputs = (input_count), .outputs = 1,         \
    .variant = (map) + (points)                                                                    \
  }

const kt_ugen kt_GbmanN = KT_CHAOS(MAP_GINGERBREAD, KT_UNINTERPOLATED, 3);
const kt_ugen kt_GbmanL = KT_CHAOS(MAP_GINGERBREAD, KT_LINEAR, 3);
const kt_ugen kt_LinCongN = KT_CHAOS(MAP_CONGRUENTIAL, KT_UNINTERPOLATED, 5);
const kt_ugen kt_LinCongL = KT_CHAOS(MAP_CONGRUENTIAL, KT_LINEAR, 5);
const kt_ugen kt_LinCongC = KT_CHAOS(MAP_CONGRUENTIAL, KT_CUBIC, 5);
const kt_ugen kt_CuspN = KT_CHAOS(MAP_CUSP, KT_UNINTERPOLATED, 4);
const kt_ugen kt_CuspL = KT_CHAOS(MAP_CUSP, KT_LINEAR, 4);
const kt_ugen kt_QuadN = KT_CHAOS(MAP_QUADRATIC, KT_UNINTERPOLATED, 5);
const kt_ugen kt_QuadL = KT_CHAOS(MAP_QUADRATIC, KT_LINEAR, 5);
const kt_ugen kt_QuadC = KT_CHAOS(MAP_QUADRATIC, KT_CUBIC, 5);
const kt_ugen kt_StandardN = KT_CHAOS(MAP_STANDARD, KT_UNINTERPOLATED, 4);
const kt_ugen kt_StandardL = KT_CHAOS(MAP_STANDARD, KT_LINEAR, 4);
const kt_ugen kt_LatoocarfianN = KT_CHAOS(MAP_LATOOCARFIAN, KT_UNINTERPOLATED, 7);
const kt_ugen kt_LatoocarfianL = KT_CHAOS(MAP_LATOOCARFIAN, KT_LINEAR, 7);
const kt_ugen kt_LatoocarfianC = KT_CHAOS(MAP_LATOOCARFIAN, KT_CUBIC, 7);
const kt_ugen kt_LorenzL = KT_CHAOS(MAP_LORENZ, KT_LINEAR, 8);
const kt_ugen kt_FBSineN = KT_CHAOS(MAP_SINE, KT_UNINTERPOLATED, 7);
const kt_ugen kt_FBSineL = KT_CHAOS(MAP_SINE, KT_LINEAR, 7);
const kt_ugen kt_FBSineC = KT_CHAOS(MAP_SINE, KT_CUBIC, 7);
const kt_ugen kt_HenonN = KT_CHAOS(MAP_HENON, KT_UNINTERPOLATED, 5);
const kt_ugen kt_HenonL = KT_CHAOS(MAP_HENON, KT_LINEAR, 5);
const kt_ugen kt_HenonC = KT_CHAOS(MAP_HENON, KT_CUBIC, 5);

// Logistic holds each value for a whole number of frames.

typedef struct {
  double level;
  int32_t frames_left;
} logistic_state;

static float step_Logistic(kt_unit *unit, const float *in) {
  enum { GROWTH, HERTZ, FIRST };
  logistic_state *map = unit->state;
  bool starts = unit->voice->block < 0;
  if (starts)
    map->level = in[FIRST];
  if (map->frames_left-- > 0)
    return map->level;
  double period = kt_sample_rate(unit) / kt_clip(in[HERTZ], 0.001F, KT_INFINITY);
  map->frames_left = starts ? 0 : kt_to_int(period) - 1;
  return map->level = in[GROWTH] * map->level * (1 - map->level);
}

KT_STEPPED(Logistic, 0, .inputs = 3, .state = sizeof(logistic_state));
