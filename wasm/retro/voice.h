// A voice is a set of parameters as it stands in the current cycle: those of a note, of a channel
// of the rhythm section, or the global ones.

#ifndef KT_RETRO_VOICE_H
#define KT_RETRO_VOICE_H

#include "retro/score.h"

// A repeating graph can ask for any amount of work in a few words, so the work is counted.
enum { RETRO_MAX_READINGS = 16000000 };

typedef struct {
  kt_loader *loader;
  const retro_graph *graphs;
  uint32_t readings;
} retro_grapher;

typedef struct {
  const retro_settings *settings;
  uint32_t graphs; // the slots that follow one
  uint32_t line;
  int64_t origin; // time 0 of local graphs
  int64_t due;    // the first cycle in which a value may change
  int64_t slots_due[RETRO_SLOTS];
  int32_t values[RETRO_SLOTS];
} retro_voice;

// The values are not valid until the voice is updated. `pitch` may be RETRO_INHERITED.
void retro_start_voice(retro_voice *voice, const retro_settings *settings, int32_t pitch,
                       int64_t origin, uint32_t line);

// Reads the graphs that are due.
bool retro_update_voice(retro_voice *voice, retro_grapher *grapher, int64_t cycle);

#endif
