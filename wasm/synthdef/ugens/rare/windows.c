// Filters over a window of the last frames: their median, and their sum.

#include "synthdef/ugens/rare/median.h"
#include "synthdef/ugens/rare/steps.h"

void kt_start_median(kt_median *median, float length, float value) {
  median->length = kt_int_within(length, 1, KT_LONGEST_MEDIAN);
  for (int i = 0; i < median->length; i++) {
    median->values[i] = value;
    median->ranking[i] = i;
  }
}

// The new value takes the oldest one's rank, and then moves up or down to its own.
float kt_next_median(kt_median *median, float value) {
  uint8_t *ranking = median->ranking;
  int rank = 0;
  while (ranking[rank] != median->oldest)
    rank++;
  for (; rank > 0 && value < median->values[ranking[rank - 1]]; rank--)
    ranking[rank] = ranking[rank - 1];
  for (; rank + 1 < median->length && value > median->values[ranking[rank + 1]]; rank++)
    ranking[rank] = ranking[rank + 1];
  median->values[ranking[rank] = median->oldest] = value;
  median->oldest = (median->oldest + 1) % median->length;
  return median->values[ranking[median->length / 2]];
}

static float step_Median(kt_unit *unit, const float *in) {
  if (unit->voice->block < 0)
    kt_start_median(unit->state, in[0], in[1]);
  return kt_next_median(unit->state, in[1]);
}

KT_STEPPED(Median, 2, .inputs = 2, .state = sizeof(kt_median));

typedef struct {
  float *ring;
  int32_t length, oldest;
  float sum, fresh_sum; // the second, of this turn of the ring, keeps errors from gathering
} running_sum;

static void start_running_sum(kt_unit *unit) {
  running_sum *window = unit->state;
  window->length = kt_int_within(kt_in(unit, 1), 1, INT32_MAX);
  window->ring = kt_unit_take(unit, (double)window->length * sizeof(float));
}

static float step_RunningSum(kt_unit *unit, const float *in) {
  running_sum *window = unit->state;
  float sum = window->sum += in[0] - window->ring[window->oldest];
  window->fresh_sum += window->ring[window->oldest] = in[0];
  if (++window->oldest == window->length)
    *window = (running_sum){window->ring, window->length, .sum = window->fresh_sum};
  return sum;
}

KT_STEPPED(RunningSum, 1, .inputs = 2, .state = sizeof(running_sum), .start = start_running_sum);
