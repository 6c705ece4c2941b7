#include "retro/settings.h"

static const retro_parameter retro_parameters[RETRO_PARAMETERS] = {
    [RETRO_F] = {"F", 91355, RETRO_MAX_F}, [RETRO_FEEDBACK] = {"Feedback", 0, 7},
    [RETRO_NETWORK] = {"Network", 1, 1},   [RETRO_AVIB] = {"_avib", 0, 1},
    [RETRO_FVIB] = {"_fvib", 0, 1},        [RETRO_CSM] = {"_csm", 0, 1},
    [RETRO_KSPL] = {"_kspl", 0, 1},        [RETRO_AMP] = {"amp", 63, 63},
    [RETRO_FSCALE] = {"fscale", 1, 12},    [RETRO_AMOD] = {"amod", 0, 2},
    [RETRO_FMOD] = {"fmod", 0, 2},         [RETRO_RSCALE] = {"rscale", 0, 3},
    [RETRO_WAVE] = {"wave", 0, 3},         [RETRO_SUSE] = {"suse", 1, 1},
    [RETRO_ESCALE] = {"escale", 0, 1},     [RETRO_ATTACK] = {"attack", 8, 15},
    [RETRO_DECAY] = {"decay", 8, 15},      [RETRO_SUSTAIN] = {"sustain", 8, 15},
    [RETRO_RELEASE] = {"release", 8, 15},
};

const retro_parameter *retro_parameter_in(uint32_t slot) {
  return &retro_parameters[slot < RETRO_PARAMETERS ? slot : slot - RETRO_OPERATOR_SLOTS];
}

void retro_set_defaults(retro_settings *settings) {
  settings->given = (1U << RETRO_SLOTS) - 1;
  settings->graphs = 0;
  for (uint32_t slot = 0; slot < RETRO_SLOTS; slot++)
    settings->values[slot] = retro_parameter_in(slot)->initial;
}

void retro_override(retro_settings *settings, const retro_settings *from, uint32_t shift) {
  settings->given |= from->given << shift;
  settings->graphs = (settings->graphs & ~(from->given << shift)) | from->graphs << shift;
  for (uint32_t rest = from->given; rest; rest &= rest - 1)
    settings->values[retro_first_of(rest) + shift] = from->values[retro_first_of(rest)];
}
