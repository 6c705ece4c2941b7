// Random numbers, drawn at the start and again at each trigger.

#include "synthdef/unit.h"

enum { DRAW_LOW, DRAW_HIGH, DRAW_TRIGGER, DRAW_SHAPE = DRAW_TRIGGER };
enum { DRAWS_EVENLY, DRAWS_INTEGERS, DRAWS_EXPONENTIALLY, DRAWS_ON_A_SLOPE, DRAWS_A_MEAN };

// A mean of more is as good as constant.
enum { MOST_DRAWS = 1024 };

typedef struct {
  float value, trigger;
} draw_state;

static double draw_share(kt_unit *unit) {
  double share = kt_random(unit);
  if (unit->ugen->variant == DRAWS_ON_A_SLOPE)
    return kt_in(unit, DRAW_SHAPE) >= 1 ? __builtin_sqrt(share) : 1 - __builtin_sqrt(share);
  if (unit->ugen->variant != DRAWS_A_MEAN)
    return share;
  int count = kt_int_within(kt_in(unit, DRAW_SHAPE), 1, MOST_DRAWS);
  for (int i = 1; i < count; i++)
    share += kt_random(unit);
  return share / count;
}

static float draw_number(kt_unit *unit, int frame) {
  double low = kt_at(unit, DRAW_LOW, frame);
  double high = kt_at(unit, DRAW_HIGH, frame);
  double share = draw_share(unit);
  if (unit->ugen->variant == DRAWS_EXPONENTIALLY)
    return low * kt_power(high / low, share);
  if (unit->ugen->variant != DRAWS_INTEGERS)
    return low + share * (high - low);
  low = __builtin_trunc(low);
  return low + __builtin_floor(share * (__builtin_trunc(high) - low + 1));
}

static bool draws_again(const kt_unit *unit) {
  return unit->ugen->inputs > DRAW_TRIGGER && unit->ugen->variant < DRAWS_ON_A_SLOPE;
}

static void start_draw(kt_unit *unit) {
  *unit->out = draw_number(unit, 0);
  *(draw_state *)unit->state =
      (draw_state){*unit->out, draws_again(unit) ? kt_in(unit, DRAW_TRIGGER) : 0};
}

static void run_draw(kt_unit *unit, int frames) {
  draw_state *draw = unit->state;
  for (int i = 0; i < frames; i++) {
    if (draws_again(unit) && kt_triggered(&draw->trigger, kt_at(unit, DRAW_TRIGGER, i)))
      draw->value = draw_number(unit, i);
    unit->out[i] = draw->value;
  }
  kt_sleep(unit);
}

#define KT_DRAW(kind, input_count)                                                                 \
  {                                                                                                \
    .start = start_draw, .run = run_draw, .state = sizeof(draw_state), .inputs = (input_count),    \
    .outputs = 1, .variant = (kind)                                                                \
  }

const kt_ugen kt_Rand = KT_DRAW(DRAWS_EVENLY, 2);
const kt_ugen kt_IRand = KT_DRAW(DRAWS_INTEGERS, 2);
const kt_ugen kt_ExpRand = KT_DRAW(DRAWS_EXPONENTIALLY, 2);
const kt_ugen kt_LinRand = KT_DRAW(DRAWS_ON_A_SLOPE, 3);
const kt_ugen kt_NRand = KT_DRAW(DRAWS_A_MEAN, 3);
const kt_ugen kt_TRand = KT_DRAW(DRAWS_EVENLY, 3);
const kt_ugen kt_TIRand = KT_DRAW(DRAWS_INTEGERS, 3);
const kt_ugen kt_TExpRand = KT_DRAW(DRAWS_EXPONENTIALLY, 3);

enum { COIN_CHANCE, COIN_TRIGGER };

static void start_coin_gate(kt_unit *unit) { *(float *)unit->state = kt_in(unit, COIN_TRIGGER); }

static void run_coin_gate(kt_unit *unit, int frames) {
  for (int i = 0; i < frames; i++) {
    float trigger = kt_at(unit, COIN_TRIGGER, i);
    bool passes = kt_triggered(unit->state, trigger) && kt_random(unit) < kt_in(unit, COIN_CHANCE);
    unit->out[i] = passes ? trigger : 0;
  }
}

const kt_ugen kt_CoinGate = {.start = start_coin_gate,
                             .run = run_coin_gate,
                             .state = sizeof(float),
                             .inputs = 2,
                             .outputs = 1};

int kt_random_choice(kt_unit *unit, int first, int count, float total) {
  float draw = kt_random(unit) * total;
  int choice = 0;
  while (choice < count && (draw -= kt_in(unit, first + choice)) >= 0)
    choice++;
  return choice;
}

enum { CHOICE_TRIGGER, CHOICE_NORMALIZES, CHOICE_CHANCES };

static void run_weighted_index(kt_unit *unit, int frames) {
  draw_state *draw = unit->state;
  int count = unit->input_count - CHOICE_CHANCES;
  for (int i = 0; i < frames; i++) {
    if (kt_triggered(&draw->trigger, kt_at(unit, CHOICE_TRIGGER, i)) || unit->voice->block < 0) {
      float total = 0;
      for (int choice = 0; choice < count; choice++)
        total += kt_in(unit, CHOICE_CHANCES + choice);
      int choice = kt_random_choice(unit, CHOICE_CHANCES, count,
                                    kt_in(unit, CHOICE_NORMALIZES) == 1 ? total : 1);
      draw->value = choice < count ? choice : unit->input_count;
    }
    unit->out[i] = draw->value;
  }
}

const kt_ugen kt_TWindex = {
    .run = run_weighted_index, .state = sizeof(draw_state), .inputs = 3, .outputs = 1};

// After the same seed, a voice's random units give the same numbers again.
static void run_seeder(kt_unit *unit, int frames) {
  for (int i = 0; i < frames; i++) {
    if (kt_triggered(unit->state, kt_at(unit, 0, i)))
      unit->voice->random = (uint32_t)kt_to_int(kt_in(unit, 1)) * 0x2C9277B5U;
  }
  for (int output = 0; output < unit->output_count; output++)
    kt_fill(kt_out(unit, output), frames, 0);
}

const kt_ugen kt_RandSeed = {.run = run_seeder, .state = sizeof(float), .inputs = 2};
