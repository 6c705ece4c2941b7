// Units that tell of the server: here, of one that never changes.

#include "synthdef/unit.h"

static void run_server_fact(kt_unit *unit, int frames) {
  // By variant.
  static const float facts[] = {
      KT_SYNTH_RATE,
      1.0 / KT_SYNTH_RATE,
      2 * KT_PI / KT_SYNTH_RATE,
      (double)KT_SYNTH_RATE / KT_SYNTH_BLOCK,
      (double)KT_SYNTH_BLOCK / KT_SYNTH_RATE,
      KT_SYNTH_BLOCK,
      2,
      1024,
      16384,
      1000,
      1,
      0.5F,
  };
  kt_fill(unit->out, frames, facts[unit->ugen->variant]);
  kt_sleep(unit);
}

const kt_ugen kt_SampleRate = {.run = run_server_fact, .outputs = 1, .variant = 0};
const kt_ugen kt_SampleDur = {.run = run_server_fact, .outputs = 1, .variant = 1};
const kt_ugen kt_RadiansPerSample = {.run = run_server_fact, .outputs = 1, .variant = 2};
const kt_ugen kt_ControlRate = {.run = run_server_fact, .outputs = 1, .variant = 3};
const kt_ugen kt_ControlDur = {.run = run_server_fact, .outputs = 1, .variant = 4};
const kt_ugen kt_BlockSize = {.run = run_server_fact, .outputs = 1, .variant = 5};
const kt_ugen kt_NumOutputBuses = {.run = run_server_fact, .outputs = 1, .variant = 6};
const kt_ugen kt_NumInputBuses = {.run = run_server_fact, .outputs = 1, .variant = 6};
const kt_ugen kt_NumAudioBuses = {.run = run_server_fact, .outputs = 1, .variant = 7};
const kt_ugen kt_NumBuffers = {.run = run_server_fact, .outputs = 1, .variant = 7};
const kt_ugen kt_NumControlBuses = {.run = run_server_fact, .outputs = 1, .variant = 8};
const kt_ugen kt_NodeID = {.run = run_server_fact, .outputs = 1, .variant = 9};
const kt_ugen kt_NumRunningSynths = {.run = run_server_fact, .outputs = 1, .variant = 10};
const kt_ugen kt_SubsampleOffset = {.run = run_server_fact, .outputs = 1, .variant = 11};
