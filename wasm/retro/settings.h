// Parameters, and the values that dictionaries and instruments give them.

#ifndef KT_RETRO_SETTINGS_H
#define KT_RETRO_SETTINGS_H

#include "core/loader.h"

// A slot for each parameter. Those of operator 1 follow those of operator 0.
enum retro_slot {
  RETRO_F,
  RETRO_FEEDBACK,
  RETRO_NETWORK,

  RETRO_AVIB,
  RETRO_FVIB,
  RETRO_CSM,
  RETRO_KSPL,

  RETRO_AMP,
  RETRO_FSCALE,
  RETRO_AMOD,
  RETRO_FMOD,
  RETRO_RSCALE,
  RETRO_WAVE,
  RETRO_SUSE,
  RETRO_ESCALE,
  RETRO_ATTACK,
  RETRO_DECAY,
  RETRO_SUSTAIN,
  RETRO_RELEASE,

  RETRO_PARAMETERS,
  RETRO_OPERATOR_SLOTS = RETRO_PARAMETERS - RETRO_AMP,
  RETRO_SLOTS = RETRO_PARAMETERS + RETRO_OPERATOR_SLOTS,
};

// Sets of slots, a bit for each.
enum {
  RETRO_CHANNEL_PARAMETERS = (1 << RETRO_AVIB) - 1,
  RETRO_GLOBAL_PARAMETERS = (1 << RETRO_AMP) - (1 << RETRO_AVIB),
  RETRO_OPERATOR_PARAMETERS = (1 << RETRO_PARAMETERS) - (1 << RETRO_AMP),
};

enum { RETRO_MAX_F = 117824 };

typedef struct {
  char name[12];
  int32_t initial, most;
} retro_parameter;

const retro_parameter *retro_parameter_in(uint32_t slot);

// A dictionary gives some parameters. An instrument gives all, its parent's having been copied in,
// so the depth of its inheritance costs nothing.
typedef struct {
  uint32_t given;
  uint32_t graphs; // the slots whose value is the number of a graph
  int32_t values[RETRO_SLOTS];
} retro_settings;

void retro_set_defaults(retro_settings *settings);

// Copies what `from` gives into the slots that lie `shift` further on.
void retro_override(retro_settings *settings, const retro_settings *from, uint32_t shift);

// The lowest member of a set that has some.
static inline uint32_t retro_first_of(uint32_t set) { return __builtin_ctz(set); }

#endif
