// A patch is a def as a song holds it, for an instrument or an effect. Its data is big-endian:
//
//   name of the def, and name of the variant: each empty for the default
//   uint16 count of controls. In version 2 of the song, 32768 may be added, and then there follow
//     the names of the controls for the pitch and the volume, each empty if none, and a byte for
//     the pitch's unit
//   for each control, its name, uint16 count and that many floats
//   the whole .scsyndef file

#ifndef KT_SYNTHDEF_PATCH_H
#define KT_SYNTHDEF_PATCH_H

#include "synthdef/voice.h"

enum {
  KT_TRIAL_FRAMES = 4096, // that a patch is played or fed before its ring is measured
  KT_DRONES = -1,
};

enum { KT_PITCH_HERTZ, KT_PITCH_MIDI, KT_PITCH_RATIO };

// The controls that notes set.
typedef struct {
  int32_t pitch, volume; // slots, or -1
  uint32_t pitch_unit;
} kt_note_controls;

// Builds the graph, with the controls that the patch gives.
bool kt_open_patch(kt_loader *loader, kt_bytes data, kt_graph *graph, kt_note_controls *noted);

// The slot of a control that an opened patch names, by its place in the patch; or -1. Commands
// number controls so, and a patch may name one with no values.
int32_t kt_patch_slot(kt_loader *loader, kt_bytes data, const kt_graph *graph, uint32_t index);

typedef struct {
  // The frames for which it sounded in all: until it ended, fell silent, or had faded for 20
  // seconds. KT_DRONES if it does not even fade.
  int32_t ring;
  uint32_t hash;   // of its sound
  uint32_t effort; // of a frame
  bool was_heard, has_exploded;
  bool is_guess; // the budget ran out, so the ring is the longest
} kt_trial;

// Plays a trial synth and closes its gate. The result is a memo, under the key of the patch and
// `note`, which is 0 for an effect. It costs the same of the budget whether it is played or known.
kt_trial kt_play_trial(kt_loader *loader, kt_bytes patch, uint32_t note, kt_synth *synth,
                       int32_t gate);

// Warns of what trials found, with a track's number unless that is 0. Returns the level at which a
// voice is to be silenced.
float kt_judge_trials(kt_loader *loader, const kt_graph *graph, uint32_t track, kt_trial found,
                      int32_t missing_buffer);

// Adds a warning about a def.
void kt_warn_of_def(kt_loader *loader, const kt_graph *graph, uint32_t track, const char *fault);

#endif
