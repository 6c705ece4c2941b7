#include "zzfx/patch.h"

#include <string.h>

// Published effects go far past their sliders, so this is only to keep the arithmetic finite.
#define ZZFX_LARGEST 1e12

double zzfx_attack(const zzfx_values *values) {
  double frames = values->attack * ZZFX_RATE;
  if (values->zzfxm)
    return 99 + frames;
  return frames ? frames : 9;
}

// The order of the sum decides the last frame.
double zzfx_length(const zzfx_values *values) {
  return zzfx_attack(values) + values->decay * ZZFX_RATE + values->sustain * ZZFX_RATE +
         values->release * ZZFX_RATE + values->delay * ZZFX_RATE;
}

int32_t zzfx_whole(double frames) {
  if (frames > ZZFX_MAX_FRAMES)
    return ZZFX_MAX_FRAMES + 1;
  return frames > 0 ? (int32_t)frames : 0;
}

bool zzfx_read_patch(zzfx_patch *patch, kt_loader *loader, kt_bytes data) {
  static const zzfx_values defaults = {.volume = 1,
                                       .frequency = 220,
                                       .release = 0.1,
                                       .shape_curve = 1,
                                       .sustain_volume = 1,
                                       .root = 147};
  bool is_valid = data.length && data.length <= sizeof *patch && data.length % sizeof(double) == 0;
  patch->named = defaults;
  if (is_valid)
    memcpy(patch, data.at, data.length);
  for (uint32_t i = 0; is_valid && i < data.length / sizeof(double); i++)
    is_valid = __builtin_fabs(patch->numbered[i]) <= ZZFX_LARGEST;
  if (!is_valid || patch->named.root < 1 || patch->named.root > 255)
    return kt_refuse(loader, KT_INVALID, "a ZzFX effect is 1 to 23 doubles, each within its range");
  if (zzfx_whole(zzfx_length(&patch->named)) > ZZFX_MAX_FRAMES)
    return kt_refuse(loader, KT_LIMIT, "it lasts longer than the limit of 60 seconds");
  return true;
}
