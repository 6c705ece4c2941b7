// Demand streams: units that give a value each time that one is pulled, and NaN once they end.

#include "synthdef/unit.h"

enum { STREAM_LENGTH, STREAM_FIRST, STREAM_SECOND, STREAM_THIRD };

typedef struct {
  double length, count;        // in values, items or passes
  double first, second, third; // the last values that those inputs gave
  double position;             // of a walk
  uint16_t *order;             // of a shuffled list
  int item;
  bool has_begun, is_in_item;
} stream_state;

static void rewind_stream(kt_unit *unit) {
  stream_state *stream = unit->state;
  stream->count = stream->item = 0;
  stream->has_begun = stream->is_in_item = false;
}

// The length is read at the first pull after a reset.
static bool stream_goes_on(kt_unit *unit, stream_state *stream, int frame) {
  if (!stream->has_begun)
    stream->length = __builtin_floorf(kt_pull(unit, STREAM_LENGTH, frame) + 0.5F);
  stream->has_begun = true;
  return stream->count < stream->length;
}

#define KT_STREAM(puller, input_count, kind)                                                       \
  {                                                                                                \
    .pull = (puller), .rewind = rewind_stream, .state = sizeof(stream_state),                      \
    .inputs = (input_count), .outputs = 1, .variant = (kind)                                       \
  }

// Lists. An item that is a stream is played from its start to its end.

// The first two count passes, and the others items.
enum {
  LIST_IN_ORDER,
  LIST_SHUFFLED,
  LIST_COUNTS_ITEMS,
  LIST_IS_RANDOM,
  LIST_NEVER_REPEATS,
  LIST_WEIGHTED
};

static int random_item(kt_unit *unit, int items) { return (int)(kt_random_bits(unit) % items); }

static void start_shuffled_list(kt_unit *unit) {
  ((stream_state *)unit->state)->order = kt_unit_take(unit, unit->input_count * sizeof(uint16_t));
}

// `list->item` comes in as the one after the last.
static void choose_item(kt_unit *unit, stream_state *list, int items) {
  int kind = unit->ugen->variant;
  if (kind == LIST_IS_RANDOM)
    list->item = random_item(unit, items);
  if (kind == LIST_NEVER_REPEATS && items > 1)
    list->item = (list->item + random_item(unit, items - (list->count > 0))) % items;
  if (kind == LIST_WEIGHTED)
    list->item = kt_least(kt_random_choice(unit, STREAM_SECOND, items, 1), items - 1);
  for (int i = 0; list->order && list->count == 0 && !list->item && i < items; i++) {
    int place = random_item(unit, i + 1);
    list->order[i] = list->order[place];
    list->order[place] = i;
  }
}

static float pull_list(kt_unit *unit, int frame) {
  stream_state *list = unit->state;
  int kind = unit->ugen->variant;
  // Before its items, Dwrand has their number and their weights.
  int items = kind == LIST_WEIGHTED ? (unit->input_count - STREAM_SECOND) / 2
                                    : unit->input_count - STREAM_FIRST;
  while (stream_goes_on(unit, list, frame) && kt_may_pull(unit)) {
    if (!list->is_in_item)
      choose_item(unit, list, items);
    int input = unit->input_count - items + (list->order ? list->order[list->item] : list->item);
    if (!list->is_in_item)
      kt_rewind(unit, input);
    bool is_stream = unit->in[input].rate == KT_DEMAND_RATE;
    float value = kt_pull(unit, input, frame);
    list->is_in_item = is_stream && !kt_is_nan(value);
    if (list->is_in_item)
      return value;
    list->item = (list->item + 1) % items;
    list->count += kind >= LIST_COUNTS_ITEMS || !list->item;
    if (!is_stream)
      return value;
  }
  return KT_NAN;
}

const kt_ugen kt_Dseq = KT_STREAM(pull_list, 2, LIST_IN_ORDER);
const kt_ugen kt_Dser = KT_STREAM(pull_list, 2, LIST_COUNTS_ITEMS);
const kt_ugen kt_Drand = KT_STREAM(pull_list, 2, LIST_IS_RANDOM);
const kt_ugen kt_Dxrand = KT_STREAM(pull_list, 2, LIST_NEVER_REPEATS);
const kt_ugen kt_Dwrand = KT_STREAM(pull_list, 4, LIST_WEIGHTED);
const kt_ugen kt_Dshuf = {.start = start_shuffled_list,
                          .pull = pull_list,
                          .rewind = rewind_stream,
                          .state = sizeof(stream_state),
                          .inputs = 2,
                          .outputs = 1,
                          .variant = LIST_SHUFFLED};

// Series: `first` is the next value, and `second` the step.

enum { SERIES_ADDS, SERIES_MULTIPLIES };

static float pull_series(kt_unit *unit, int frame) {
  stream_state *series = unit->state;
  kt_refresh(unit, STREAM_SECOND, frame, &series->second);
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

// Random values. The variant is 1 for whole ones.

static double draw_between(kt_unit *unit, double low, double high) {
  if (!unit->ugen->variant)
    return low + kt_random(unit) * (high - low);
  low = __builtin_floor(low + 0.5);
  return low + __builtin_floor(kt_random(unit) * (__builtin_floor(high + 0.5) - low + 1));
}

static float pull_white(kt_unit *unit, int frame) {
  stream_state *white = unit->state;
  if (!stream_goes_on(unit, white, frame))
    return KT_NAN;
  white->count++;
  kt_refresh(unit, STREAM_FIRST, frame, &white->first);
  kt_refresh(unit, STREAM_SECOND, frame, &white->second);
  return draw_between(unit, white->first, white->second);
}

const kt_ugen kt_Dwhite = KT_STREAM(pull_white, 3, 0);
const kt_ugen kt_Diwhite = KT_STREAM(pull_white, 3, 1);

// A walk between `first` and `second`, in steps of up to `third`.
static float pull_brown(kt_unit *unit, int frame) {
  stream_state *walk = unit->state;
  bool is_whole = unit->ugen->variant;
  kt_refresh(unit, STREAM_FIRST, frame, &walk->first);
  kt_refresh(unit, STREAM_SECOND, frame, &walk->second);
  kt_refresh(unit, STREAM_THIRD, frame, &walk->third);
  double low = is_whole ? __builtin_trunc(walk->first) : walk->first;
  double high = is_whole ? __builtin_trunc(walk->second) : walk->second;
  double step = is_whole ? __builtin_trunc(walk->third) : walk->third;
  double value = walk->has_begun ? walk->position + draw_between(unit, -step, step)
                                 : draw_between(unit, low, high);
  if (!stream_goes_on(unit, walk, frame))
    return KT_NAN;
  walk->count++;
  return walk->position = kt_fold(value, low, high);
}

const kt_ugen kt_Dbrown = KT_STREAM(pull_brown, 4, 0);
const kt_ugen kt_Dibrown = KT_STREAM(pull_brown, 4, 1);
