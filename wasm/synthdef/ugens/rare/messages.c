// Units that would talk to a client, of which there is none. They send nothing, and any output of
// theirs is the input that the variant names.

#include "synthdef/unit.h"

static void run_messenger(kt_unit *unit, int frames) {
  for (int output = 0; output < unit->output_count; output++) {
    for (int i = 0; i < frames; i++)
      kt_out(unit, output)[i] = kt_at(unit, unit->ugen->variant, i);
  }
  kt_sleep(unit);
}

const kt_ugen kt_Poll = {.run = run_messenger, .inputs = 2, .variant = 1};
const kt_ugen kt_SendTrig = {.run = run_messenger, .inputs = 1};
const kt_ugen kt_SendReply = {.run = run_messenger, .inputs = 1};
const kt_ugen kt_SendPeakRMS = {.run = run_messenger, .inputs = 1};
// Each voice has a generator of its own as it is.
const kt_ugen kt_RandID = {.run = run_messenger, .inputs = 1};
