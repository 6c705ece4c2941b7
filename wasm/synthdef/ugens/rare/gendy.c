// Xenakis's dynamic stochastic synthesis: a cycle of straight lines, whose corners walk at random
// in level and in pace. In Gendy2 their steps walk too, and Gendy3 keeps each cycle's length.

#include "synthdef/unit.h"

// Each setting of the walks is a pair of inputs.
enum { WALK_LEVEL, WALK_PACE, WALKS };
enum { GENDY_DISTRIBUTIONS = 0, GENDY_SHAPES = 2, GENDY_HERTZ = 4, GENDY_MOST_HERTZ };
// Gendy3 has one frequency, and so has these an input earlier.
enum { GENDY_SCALES = 6, GENDY_ROOM = 8, GENDY_CORNERS, GENDY_MULTIPLIER, GENDY_INCREMENT };
enum { GENDY_PLAIN, GENDY_TWO_WALKS, GENDY_TUNED };
enum { MOST_GENDY_CORNERS = 4096 };

typedef struct {
  float at[WALKS], steps[WALKS];
} gendy_corner;

typedef struct {
  gendy_corner *corners;
  int room, count, next;
  float from, to;
  double phase, speed;         // along the line, from 0 to 1
  float total_pace, shortfall; // Gendy3's, whose lines end short of their corners
} gendy_state;

static float gendy_input(const kt_unit *unit, int input) {
  return kt_in(unit, input - (unit->ugen->variant == GENDY_TUNED));
}

enum {
  LAW_EVEN,
  LAW_CAUCHY,
  LAW_LOGISTIC,
  LAW_HYPERBOLIC,
  LAW_ARCSINE,
  LAW_EXPONENTIAL,
  LAW_GIVEN
};

// A step from -1 to 1, for a draw from 0 to 1. The shape says how much of the law's tails is used.
static double gendy_step(int law, double shape, double draw) {
  double even = 2 * draw - 1;
  switch (law) {
  case LAW_CAUCHY:
    return kt_tan(kt_atan2(10 * shape, 1) * even) / (10 * shape);
  case LAW_LOGISTIC:
    shape *= 0.998;
    return kt_log(2 / (1 + shape * even) - 1) / kt_log(2 / (1 + shape) - 1);
  case LAW_HYPERBOLIC:
    shape *= 0.999 * KT_PI / 2;
    return 2 * kt_log(0.001 + 0.999 * kt_tan(shape * draw) / kt_tan(shape)) / KT_LOG_60_DB - 1;
  case LAW_ARCSINE:
    return kt_sin_turns(shape * even / 4) / kt_sin_turns(shape / 4);
  case LAW_EXPONENTIAL:
    shape *= 0.999;
    return 2 * kt_log(1 - shape * draw) / kt_log(1 - shape) - 1;
  case LAW_GIVEN:
    return 2 * shape - 1;
  default:
    return even;
  }
}

// In Gendy2 and Gendy3, what falls below the range comes back with its sign changed.
static double confine_walk(int kind, double x, double least) {
  if (kind == GENDY_PLAIN || (x >= least && x <= 1))
    return kt_fold(x, least, 1);
  double range = 1 - least;
  double excess = kt_wrap(x < least ? range - x : x - 1, 0, 2 * range);
  return excess < range ? 1 - excess : excess - range;
}

static void walk_corner(kt_unit *unit, const gendy_state *gendy, gendy_corner *corner, int walk) {
  int kind = unit->ugen->variant;
  double draw = kt_random(unit);
  if (kind == GENDY_TWO_WALKS && walk == WALK_LEVEL) {
    draw = gendy->from * kt_in(unit, GENDY_MULTIPLIER) + kt_in(unit, GENDY_INCREMENT);
    draw = kt_fraction(__builtin_fabs(draw));
  }
  double step = gendy_step(kt_to_int(kt_in(unit, GENDY_DISTRIBUTIONS + walk)),
                           kt_clip(kt_in(unit, GENDY_SHAPES + walk), 0.0001, 1), draw);
  if (kind == GENDY_TWO_WALKS)
    step = corner->steps[walk] = confine_walk(kind, corner->steps[walk] + step, -1);
  double least = walk == WALK_LEVEL ? -1 : kind == GENDY_TUNED ? 0.01 : 0;
  corner->at[walk] =
      confine_walk(kind, corner->at[walk] + step * gendy_input(unit, GENDY_SCALES + walk), least);
}

static int corners_in_use(const kt_unit *unit, const gendy_state *gendy) {
  int count = kt_to_int(gendy_input(unit, GENDY_CORNERS));
  return count < 1 || count > gendy->room ? gendy->room : count;
}

static void begin_free_line(kt_unit *unit, gendy_state *gendy) {
  int count = corners_in_use(unit, gendy);
  gendy_corner *corner = &gendy->corners[gendy->next = (gendy->next + 1) % count];
  for (int walk = 0; walk < WALKS; walk++)
    walk_corner(unit, gendy, corner, walk);
  float least = kt_in(unit, GENDY_HERTZ);
  float hertz = least + corner->at[WALK_PACE] * (kt_in(unit, GENDY_MOST_HERTZ) - least);
  gendy->speed = hertz * kt_sample_seconds(unit) * count;
}

// All corners move at the start of a cycle, which is at level 0. A pace is here a share of its
// time.
static void begin_tuned_line(kt_unit *unit, gendy_state *gendy) {
  if (!gendy->next) {
    gendy->count = corners_in_use(unit, gendy);
    gendy->total_pace = 0;
    for (gendy_corner *corner = gendy->corners; corner < gendy->corners + gendy->count; corner++) {
      for (int walk = 0; walk < WALKS; walk++)
        walk_corner(unit, gendy, corner, walk);
      gendy->total_pace += corner->at[WALK_PACE];
    }
    gendy->corners->at[WALK_LEVEL] = 0;
  }
  float share = gendy->corners[gendy->next].at[WALK_PACE] / gendy->total_pace;
  gendy->speed = kt_in(unit, GENDY_HERTZ) * kt_sample_seconds(unit) / share;
  gendy->shortfall = share * kt_fraction(1 / share);
  gendy->next = (gendy->next + 1) % gendy->count;
}

static void run_gendy(kt_unit *unit, int frames) {
  gendy_state *gendy = unit->state;
  bool is_tuned = unit->ugen->variant == GENDY_TUNED;
  for (int i = 0; i < frames; i++) {
    // To keep its pitch, Gendy3 may pass over lines, but never over more than a cycle of them.
    for (int left = is_tuned ? gendy->room : 1; left && gendy->phase >= 1; left--) {
      double late = --gendy->phase / gendy->speed;
      gendy->from = gendy->to;
      (is_tuned ? begin_tuned_line : begin_free_line)(unit, gendy);
      gendy->to = gendy->corners[gendy->next].at[WALK_LEVEL];
      if (is_tuned)
        gendy->phase = late * gendy->speed;
    }
    unit->out[i] = gendy->from + gendy->phase * (1 - gendy->shortfall) * (gendy->to - gendy->from);
    gendy->phase += gendy->speed;
  }
}

static void start_gendy(kt_unit *unit) {
  gendy_state *gendy = unit->state;
  gendy->room = kt_int_within(gendy_input(unit, GENDY_ROOM), 1, MOST_GENDY_CORNERS);
  gendy->corners = kt_unit_take(unit, gendy->room * sizeof(gendy_corner));
  gendy->phase = gendy->speed = 1;
  for (int i = 0; gendy->corners && i < gendy->room * WALKS; i++) {
    gendy_corner *corner = &gendy->corners[i / WALKS];
    corner->steps[i % WALKS] = kt_random_signed(unit);
    corner->at[i % WALKS] = kt_wrap(2 * kt_random(unit), i % WALKS == WALK_LEVEL ? -1 : 0, 1);
  }
}

#define KT_GENDY(kind, input_count)                                                                \
  {                                                                                                \
    .start = start_gendy, .run = run_gendy, .state = sizeof(gendy_state), .inputs = (input_count), \
    .outputs = 1, .variant = (kind)                                                                \
  }

const kt_ugen kt_Gendy1 = KT_GENDY(GENDY_PLAIN, 10);
const kt_ugen kt_Gendy2 = KT_GENDY(GENDY_TWO_WALKS, 12);
const kt_ugen kt_Gendy3 = KT_GENDY(GENDY_TUNED, 9);
