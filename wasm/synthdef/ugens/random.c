// Random numbers, drawn at the start and again at each trigger.

#include "synthdef/unit.h"

enum { DRAW_LOW, DRAW_HIGH, DRAW_TRIGGER };
enum { DRAWS_EVENLY, DRAWS_INTEGERS, DRAWS_EXPONENTIALLY };

typedef struct {
  float value, trigger;
} draw_state;

static float draw_number(kt_unit *unit, int frame) {
  double low = kt_at(unit, DRAW_LOW, frame);
  double high = kt_at(unit, DRAW_HIGH, frame);
  double share = kt_random(unit);
  if (unit->ugen->variant == DRAWS_EXPONENTIALLY)
    return low * kt_power(high / low, share);
  if (unit->ugen->variant == DRAWS_EVENLY)
    return low + share * (high - low);
  low = __builtin_trunc(low);
  return low + __builtin_floor(share * (__builtin_trunc(high) - low + 1));
}

static bool draws_again(const kt_unit *unit) { return unit->ugen->inputs > DRAW_TRIGGER; }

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
