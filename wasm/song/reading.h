// Reads and checks a song image. What it returns is trusted from then on.

#ifndef KT_SONG_READING_H
#define KT_SONG_READING_H

#include "song/part.h"

typedef struct {
  kt_loader *loader;
  kt_bytes rest;
  kt_song_header song;
  kt_score_header score;              // made up for an image of version 1
  uint64_t events;                    // in the tracks so far
  uint16_t rows[KT_MAX_PATTERNS + 1]; // the most that are played of each pattern of this track
} kt_image;

typedef struct {
  kt_track_header header;
  kt_bytes instrument, effect;
  uint32_t patterns_read;
  bool is_done;
} kt_track_reading;

// Both fail if the image is damaged or the block too small.
bool kt_read_timeline(kt_image *image, kt_timeline *timeline);

// Reads a slice of a track. When it is done, the staff lacks only its passes and its end, and the
// part tells of its notes and knobs. `reading` starts as zeros.
bool kt_read_track(kt_image *image, kt_track_reading *reading, kt_staff *staff, kt_part *part);

// Takes the next bytes off `rest`. If there are too few, this and all later calls give NULL.
const uint8_t *kt_cut_off(kt_bytes *rest, uint64_t length);

bool kt_refuse_image(kt_loader *loader);

#endif
