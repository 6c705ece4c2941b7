// MoogFF: four one-pole low-passes in a feedback loop that is solved without a delay, after
// Federico Fontana, "Preserving the structure of the Moog VCF in the digital domain" (2007).

#include "synthdef/ugens/settings.h"

enum { LADDER_IN, LADDER_HERTZ, LADDER_FEEDBACK, LADDER_RESET, LADDER_INPUTS };
enum { LADDER_STAGES = 4, MOST_LADDER_FEEDBACK = 4 };

typedef struct {
  double gain; // of each stage, for what enters it in this same frame
  double memories[LADDER_STAGES];
  float feedback;
} ladder_state;

static void run_ladder(kt_unit *unit, int frames) {
  ladder_state *ladder = unit->state;
  if (kt_changed(unit, LADDER_HERTZ, 1)) {
    double warped = kt_tan(kt_radians(unit, kt_in(unit, LADDER_HERTZ)) / 2);
    ladder->gain = warped > 0 ? warped / (warped + 1) : 0;
  }
  double memories[LADDER_STAGES];
  for (int stage = 0; stage < LADDER_STAGES; stage++)
    memories[stage] = kt_in(unit, LADDER_RESET) > 0 ? 0 : kt_flush(ladder->memories[stage]);
  float target = kt_clip(kt_in(unit, LADDER_FEEDBACK), 0, MOST_LADDER_FEEDBACK);
  double feedback = unit->voice->block < 0 ? target : ladder->feedback;
  double slope = (target - feedback) / frames;
  double gain = ladder->gain;
  double through = gain * gain * gain * gain;

  for (int i = 0; i < frames; i++, feedback += slope) {
    double stored = 0;
    for (int stage = 0; stage < LADDER_STAGES; stage++)
      stored = stored * gain + memories[stage];
    double x = kt_at(unit, LADDER_IN, i);
    double y = (through * x + stored) / (1 + through * feedback);
    unit->out[i] = y;
    x -= feedback * y;
    for (int stage = 0; stage < LADDER_STAGES; stage++) {
      double passed = gain * x + memories[stage];
      memories[stage] = gain * x + (1 - 2 * gain) * passed;
      x = passed;
    }
  }
  memcpy(ladder->memories, memories, sizeof memories);
  ladder->feedback = target;
}

const kt_ugen kt_MoogFF = {
    .run = run_ladder, .state = sizeof(ladder_state), .inputs = LADDER_INPUTS, .outputs = 1};
