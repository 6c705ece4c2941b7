// A patch is a def as a song holds it, for an instrument or an effect. Its data is big-endian:
//
//   name of the def, and name of the variant: each empty for the default
//   uint16 count; for each, a control's name, uint16 count and that many floats
//   the whole .scsyndef file

#ifndef KT_SYNTHDEF_PATCH_H
#define KT_SYNTHDEF_PATCH_H

#include "synthdef/voice.h"

enum {
  KT_TRIAL_FRAMES = 4096, // that a patch is played or fed before its ring is measured
  KT_DRONES = -1,
};

// Builds the graph, with the controls that the patch gives.
bool kt_open_patch(kt_loader *loader, kt_bytes data, kt_graph *graph);

// The slot of a control that an opened patch names, by its place in the patch; or -1. Commands
// number controls so, and a patch may name one with no values.
int32_t kt_patch_slot(kt_loader *loader, kt_bytes data, const kt_graph *graph, uint32_t index);

// Plays a trial synth, closes its gate, and returns for how many frames it sounded in all: until it
// ended, fell silent, or had faded for 20 seconds. KT_DRONES if it does not even fade.
// The result is a memo, under the key of the patch and `note`, which is 0 for an effect.
int32_t kt_measure_ring(kt_loader *loader, kt_bytes patch, uint32_t note, kt_synth *synth,
                        int32_t gate);

#endif
