#include "synthdef/ugens/rare/steps.h"

void kt_run_steps(kt_unit *unit, int frames, kt_step *step, int signals) {
  float in[KT_STEP_INPUTS] = {0};
  for (int i = 0; i < frames; i++) {
    for (int input = 0; input < unit->ugen->inputs; input++)
      in[input] = kt_at(unit, input, input < signals ? i : 0);
    unit->out[i] = step(unit, in);
  }
}
