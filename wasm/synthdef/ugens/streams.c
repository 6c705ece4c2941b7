// Demand streams: units that give a value each time that one is pulled, and NaN once they end.

#include "synthdef/unit.h"

enum { STREAM_LENGTH, STREAM_FIRST, STREAM_SECOND };

typedef struct {
  double length, count; // in values, items or passes
  double first, second; // the last values that those inputs gave
  int item;
  bool has_begun, is_in_item;
} stream_state;

static void rewind_stream(kt_unit *unit) {
  stream_state *stream = unit->state;
  *stream = (stream_state){.first = stream->first, .second = stream->second};
}

// The length is read at the first pull after a reset.
static bool stream_goes_on(kt_unit *unit, stream_state *stream, int frame) {
  if (!stream->has_begun)
    stream->length = __builtin_floorf(kt_pull(unit, STREAM_LENGTH, frame) + 0.5F);
  stream->has_begun = true;
  return stream->count < stream->length;
}

// An input that has ended keeps its last value.
static void refresh_from_stream(kt_unit *unit, int input, int frame, double *value) {
  float next = kt_pull(unit, input, frame);
  *value = kt_is_nan(next) ? *value : next;
}

#define KT_STREAM(puller, input_count, kind)                                                       \
  {                                                                                                \
    .pull = (puller), .rewind = rewind_stream, .state = sizeof(stream_state),                      \
    .inputs = (input_count), .outputs = 1, .variant = (kind)                                       \
  }

// Lists. An item that is a stream is played from its start to its end.

enum { LIST_COUNTS_PASSES, LIST_COUNTS_ITEMS, LIST_IS_RANDOM };

static float pull_list(kt_unit *unit, int frame) {
  stream_state *list = unit->state;
  int items = unit->input_count - STREAM_FIRST;
  int kind = unit->ugen->variant;
  while (stream_goes_on(unit, list, frame) && kt_may_pull(unit)) {
    if (!list->is_in_item) {
      if (kind == LIST_IS_RANDOM)
        list->item = (int)(kt_random_bits(unit) % items);
      kt_rewind(unit, STREAM_FIRST + list->item);
    }
    bool is_stream = unit->in[STREAM_FIRST + list->item].rate == KT_DEMAND_RATE;
    float value = kt_pull(unit, STREAM_FIRST + list->item, frame);
    list->is_in_item = is_stream && !kt_is_nan(value);
    if (list->is_in_item)
      return value;
    list->item = (list->item + 1) % items;
    list->count += kind != LIST_COUNTS_PASSES || !list->item;
    if (!is_stream)
      return value;
  }
  return KT_NAN;
}

const kt_ugen kt_Dseq = KT_STREAM(pull_list, 2, LIST_COUNTS_PASSES);
const kt_ugen kt_Dser = KT_STREAM(pull_list, 2, LIST_COUNTS_ITEMS);
const kt_ugen kt_Drand = KT_STREAM(pull_list, 2, LIST_IS_RANDOM);

// Series: `first` is the next value, and `second` the step.

enum { SERIES_ADDS, SERIES_MULTIPLIES };

static float pull_series(kt_unit *unit, int frame) {
  stream_state *series = unit->state;
  refresh_from_stream(unit, STREAM_SECOND, frame, &series->second);
  if (!series->has_begun)
    series->first = kt_pull(unit, STREAM_FIRST, frame);
  if (!stream_goes_on(unit, series, frame))
    return KT_NAN;
  series->count++;
  double value = series->first;
  bool adds = unit->ugen->variant == SERIES_ADDS;
  series->first = adds ? value + series->second : value * series->second;
  return value;
}

const kt_ugen kt_Dseries = KT_STREAM(pull_series, 3, SERIES_ADDS);
const kt_ugen kt_Dgeom = KT_STREAM(pull_series, 3, SERIES_MULTIPLIES);

// Random values from `first` to `second`. The variant is 1 for whole ones.
static float pull_white(kt_unit *unit, int frame) {
  stream_state *white = unit->state;
  if (!stream_goes_on(unit, white, frame))
    return KT_NAN;
  white->count++;
  refresh_from_stream(unit, STREAM_FIRST, frame, &white->first);
  refresh_from_stream(unit, STREAM_SECOND, frame, &white->second);
  if (!unit->ugen->variant)
    return white->first + kt_random(unit) * (white->second - white->first);
  double low = __builtin_floor(white->first + 0.5);
  return low + __builtin_floor(kt_random(unit) * (__builtin_floor(white->second + 0.5) - low + 1));
}

const kt_ugen kt_Dwhite = KT_STREAM(pull_white, 3, 0);
const kt_ugen kt_Diwhite = KT_STREAM(pull_white, 3, 1);

// One value of the item that the first input names.
static float pull_switch(kt_unit *unit, int frame) {
  float index = kt_pull(unit, 0, frame);
  if (kt_is_nan(index))
    return index;
  int items = unit->input_count - 1;
  int item = kt_to_int(__builtin_floorf(index + 0.5F)) % items;
  return kt_pull(unit, 1 + (item + items) % items, frame);
}

static void rewind_switch(kt_unit *unit) {
  for (int i = 0; i < unit->input_count && kt_may_pull(unit); i++)
    kt_rewind(unit, i);
}

const kt_ugen kt_Dswitch1 = {
    .pull = pull_switch, .rewind = rewind_switch, .inputs = 2, .outputs = 1};
