// A score: what running a script leaves behind. Times are in cycles.

#ifndef KT_RETRO_SCORE_H
#define KT_RETRO_SCORE_H

#include "retro/graph.h"
#include "retro/settings.h"

enum {
  RETRO_CHANNELS = 9,
  RETRO_LOW_CHANNELS = 6, // those that rhythm mode leaves alone
  RETRO_HIGH_CHANNELS = RETRO_CHANNELS - RETRO_LOW_CHANNELS,
  RETRO_DRUMS = 5,
  RETRO_INHERITED = -1,
};

// A note (a melodic event) or a hit (a rhythm event).
typedef struct {
  uint32_t start, release, end; // keyed from `start` to `release`, and reserved until `end`
  uint32_t line;
  uint32_t sound; // a note's instrument, as an index of `settings`, or a hit's drum
  int32_t pitch;  // a note's F, or RETRO_INHERITED
  bool is_high;   // whether a note gets one of channels 6 to 8
} retro_event;

typedef struct {
  retro_event *at;
  uint32_t count;
} retro_events;

typedef struct {
  uint32_t rate;
  uint32_t cycles;
  retro_events notes, hits;
  retro_settings *settings; // every dictionary and instrument, after the defaults
  retro_graph *graphs;
  uint32_t settings_count, instrument_count, graph_count;
  uint32_t section[RETRO_HIGH_CHANNELS], section_line;
  retro_settings globals;
  uint32_t globals_line;
} retro_score;

// Runs a script. The events are left in the script's order.
bool retro_read_script(kt_loader *loader, kt_bytes script, retro_score *score);

// Sorts the events by their start, checks that the chip has room for them, and sets `is_high`.
bool retro_schedule(kt_loader *loader, retro_score *score);

#endif
