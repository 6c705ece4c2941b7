// The running median behind Median and Pitch.

#ifndef KT_SYNTHDEF_UGENS_RARE_MEDIAN_H
#define KT_SYNTHDEF_UGENS_RARE_MEDIAN_H

#include "synthdef/unit.h"

enum { KT_LONGEST_MEDIAN = 32 };

typedef struct {
  float values[KT_LONGEST_MEDIAN];    // a ring
  uint8_t ranking[KT_LONGEST_MEDIAN]; // its places, from that of the least value
  int length, oldest;
} kt_median;

// As if it had only ever seen `value`.
void kt_start_median(kt_median *median, float length, float value);
float kt_next_median(kt_median *median, float value);

#endif
