// A song's OPL2 instrument. Its data is the patches of one or two voices, which sound together.

#include <string.h>

#include "core/maths.h"
#include "opl2/opl2.h"
#include "opl2/voice.h"

enum { OPL2_SHORT_PATCH_BYTES = offsetof(kt_opl2_patch, fixed_note) }; // as version 1 has it

typedef struct {
  kt_instrument instrument;
  kt_instrument *voices[2];
  int64_t starts[2]; // the frames from which they are mixed
} opl2_pair;

static int64_t seek_opl2_pair(kt_instrument *instrument, int64_t frame) {
  opl2_pair *self = (opl2_pair *)instrument;
  for (int i = 0; i < 2; i++)
    self->starts[i] = self->voices[i]->seek(self->voices[i], frame);
  return kt_least(self->starts[0], self->starts[1]);
}

// The voices share what has to be prepared.
static bool prepare_opl2_pair(kt_instrument *instrument) {
  kt_instrument *first = ((opl2_pair *)instrument)->voices[0];
  return first->prepare(first);
}

static void mix_opl2_pair(kt_instrument *instrument, int64_t now, float *left, float *right) {
  opl2_pair *self = (opl2_pair *)instrument;
  for (int i = 0; i < 2; i++) {
    if (now >= self->starts[i])
      self->voices[i]->mix(self->voices[i], now, left, right);
  }
}

kt_instrument *kt_opl2_open_instrument(kt_loader *loader, kt_bytes data, const kt_part *part) {
  kt_opl2_patch patches[2] = {0};
  bool is_pair = data.length == sizeof patches;
  if (!is_pair && data.length != sizeof *patches && data.length != OPL2_SHORT_PATCH_BYTES) {
    kt_refuse(loader, KT_INVALID, "an OPL2 instrument must have 12, 15 or 30 bytes");
    return NULL;
  }
  memcpy(patches, data.at, data.length);
  kt_instrument *first = kt_opl2_open_voice(loader, patches, 0, part);
  if (!first || !is_pair)
    return first;
  kt_instrument *second = kt_opl2_open_voice(loader, patches + 1, sizeof *patches, part);
  opl2_pair *self = KT_TAKE(loader, opl2_pair, 1);
  if (!second || !self)
    return NULL;
  self->voices[0] = first;
  self->voices[1] = second;
  self->instrument = (kt_instrument){.tail = kt_most(first->tail, second->tail),
                                     .effort = 2 * first->effort,
                                     .seek = seek_opl2_pair,
                                     .prepare = prepare_opl2_pair,
                                     .mix = mix_opl2_pair};
  return &self->instrument;
}
