// Demand streams that hand on the values of other streams.

#include "synthdef/unit.h"

typedef struct {
  double left; // repeats, or the part of a sum
  float value;
  int item;
  bool has_begun, has_ended;
} relay_state;

static void rewind_relay(kt_unit *unit) {
  *(relay_state *)unit->state = (relay_state){0};
  for (int i = 0; i < unit->input_count && kt_may_pull(unit); i++)
    kt_rewind(unit, i);
}

// The item that the first input names next, as an input's number, or 0 if it has ended.
static int pull_item_input(kt_unit *unit, int frame) {
  float index = kt_pull(unit, 0, frame);
  int items = unit->input_count - 1;
  int item = kt_to_int(__builtin_floorf(index + 0.5F)) % items;
  return kt_is_nan(index) ? 0 : 1 + (item + items) % items;
}

// Dswitch1 takes one value of each item that is named.
static float pull_switch1(kt_unit *unit, int frame) {
  int input = pull_item_input(unit, frame);
  return input ? kt_pull(unit, input, frame) : KT_NAN;
}

// Dswitch plays each to its end.
static float pull_switch(kt_unit *unit, int frame) {
  relay_state *relay = unit->state;
  if (!relay->item)
    relay->item = pull_item_input(unit, frame);
  float value = relay->item ? kt_pull(unit, relay->item, frame) : KT_NAN;
  int next = kt_is_nan(value) ? pull_item_input(unit, frame) : 0;
  if (!next)
    return value;
  value = kt_pull(unit, next, frame);
  kt_rewind(unit, relay->item);
  relay->item = next;
  return value;
}

static float pull_duplicate(kt_unit *unit, int frame) {
  relay_state *relay = unit->state;
  if (relay->left < 1) {
    relay->value = kt_pull(unit, 1, frame);
    float repeats = kt_pull(unit, 0, frame);
    if (kt_is_nan(repeats) || kt_is_nan(relay->value))
      return KT_NAN;
    relay->left = __builtin_floorf(repeats + 0.5F);
  }
  relay->left--;
  return relay->value;
}

// The last value is cut to what is left of the sum.
static float pull_to_sum(kt_unit *unit, int frame) {
  enum { SUM, VALUES, TOLERANCE };
  relay_state *relay = unit->state;
  if (relay->has_ended)
    return KT_NAN;
  if (!relay->has_begun)
    relay->left = kt_pull(unit, SUM, frame);
  relay->has_begun = true;
  float value = kt_pull(unit, VALUES, frame);
  relay->has_ended = relay->left - value <= kt_pull(unit, TOLERANCE, frame);
  if (relay->has_ended)
    return relay->left;
  relay->left -= value;
  return value;
}

static float pull_resetting(kt_unit *unit, int frame) {
  relay_state *relay = unit->state;
  float value = kt_pull(unit, 0, frame);
  float reset = kt_pull(unit, 1, frame);
  if (!kt_is_nan(value) && kt_triggered(&relay->value, reset))
    kt_rewind(unit, 0);
  return value;
}

static void rewind_resetting(kt_unit *unit) { kt_rewind(unit, 0); }

// Dpoll prints nothing.
static float pull_polled(kt_unit *unit, int frame) { return kt_pull(unit, 0, frame); }

#define KT_RELAY(puller, input_count)                                                              \
  {                                                                                                \
    .pull = (puller), .rewind = rewind_relay, .state = sizeof(relay_state),                        \
    .inputs = (input_count), .outputs = 1                                                          \
  }

const kt_ugen kt_Dswitch1 = KT_RELAY(pull_switch1, 2);
const kt_ugen kt_Dswitch = KT_RELAY(pull_switch, 2);
const kt_ugen kt_Ddup = KT_RELAY(pull_duplicate, 2);
const kt_ugen kt_Dstutter = KT_RELAY(pull_duplicate, 2);
const kt_ugen kt_Dconst = KT_RELAY(pull_to_sum, 3);
const kt_ugen kt_Dreset = {.pull = pull_resetting,
                           .rewind = rewind_resetting,
                           .state = sizeof(relay_state),
                           .inputs = 2,
                           .outputs = 1};
const kt_ugen kt_Dpoll = KT_RELAY(pull_polled, 1);
