// For a UGen that is no more than a step, which gives one frame. They share one loop.

#ifndef KT_SYNTHDEF_UGENS_RARE_STEPS_H
#define KT_SYNTHDEF_UGENS_RARE_STEPS_H

#include "synthdef/unit.h"

enum { KT_STEP_INPUTS = 6 };

// `in` has the inputs that the UGen needs.
typedef float kt_step(kt_unit *unit, const float *in);

// The first so many inputs are read at each frame, and the others once in a block.
void kt_run_steps(kt_unit *unit, int frames, kt_step *step, int signals);

// Defines kt_Name from step_Name. The rest are more fields of its kt_ugen.
#define KT_STEPPED(name, signals, ...)                                                             \
  static void run_##name(kt_unit *unit, int frames) {                                              \
    kt_run_steps(unit, frames, step_##name, signals);                                              \
  }                                                                                                \
  const kt_ugen kt_##name = {.run = run_##name, .outputs = 1, __VA_ARGS__}

#endif
