// The PV units, which change the spectrum on a chain in place. Some take a second chain.

#include "synthdef/ugens/rare/spectrum.h"

// What a unit does to each bin. Its variant is one of these plus the flags below.
enum {
  PV_ABOVE,
  PV_BELOW,
  PV_CLIP,
  PV_LOCAL_MAX,
  PV_SQUARE,
  PV_NOISE,
  PV_FREEZE,
  PV_SMEAR,
  PV_SHIFT,
  PV_TURN,
  PV_TURN_90,
  PV_TURN_270,
  PV_DIFFUSE,
  PV_CONJUGATE,
  PV_CONFORMAL,
  PV_SCRAMBLE,
  PV_WIPE,
  PV_COMB,
  PV_RANDOM_WIPE,
  PV_ADD,
  PV_MULTIPLY,
  PV_DIVIDE,
  PV_MAX,
  PV_MIN,
  PV_TAKE_PHASE,
  PV_COPY,
};

enum { PV_OPERATION = 31, PV_POLAR = 32, PV_PAIRED = 64, PV_WITH_MEMORY = 128 };

// What a unit keeps for each bin.
typedef struct {
  kt_bin held;
  float chance;  // from 0 to 1, drawn anew after a trigger
  int32_t place; // in a random order of the inner bins, likewise
} bin_memory;

typedef struct {
  bin_memory *memory;
  int32_t last; // the bin at half the rate, for which the memory was made
  float trigger, turned;
  bool has_drawn, has_frozen;
} vocoder_state;

// One spectrum on its way through a unit.
typedef struct {
  kt_unit *unit;
  vocoder_state *state;
  float *samples;
  int32_t last;
  float settings[3];
  double running; // a sum or a phase that is carried from bin to bin
} vocoder_pass;

// The two ends, 0 and `last`, are bins with no second part. Past them all is 0.
static kt_bin get_bin(const float *samples, int32_t last, int32_t bin) {
  if (bin > 0 && bin < last)
    return (kt_bin){samples[2 * bin], samples[2 * bin + 1]};
  return (kt_bin){bin == 0 || bin == last ? samples[bin == last] : 0, 0};
}

static void set_bin(float *samples, int32_t last, int32_t bin, kt_bin value) {
  if (bin > 0 && bin < last)
    ((kt_bin *)samples)[bin] = value;
  else
    samples[bin == last] = value.x;
}

// The bin below counts as it was left, cleared or not, except for the last.
static bool is_highest_nearby(vocoder_pass *pass, int32_t bin, float level) {
  double below = bin == pass->last ? pass->running : get_bin(pass->samples, pass->last, bin - 1).x;
  pass->running = level;
  return level >= __builtin_fabs(below) &&
         level >= __builtin_fabsf(get_bin(pass->samples, pass->last, bin + 1).x);
}

// The inner bin as it came in, for units that have copied the spectrum to their memory.
static kt_bin held_bin(const vocoder_pass *pass, int32_t bin) {
  return bin > 0 && bin < pass->last ? pass->state->memory[bin].held : (kt_bin){0};
}

static kt_bin bin_quotient(kt_bin a, kt_bin b) {
  float square = b.x * b.x + b.y * b.y;
  return kt_bin_product(a, (kt_bin){b.x / square, -b.y / square});
}

// (z - a) / (1 - z conj(a)), but that scsynth makes the imaginary part from the new real one.
static kt_bin map_conformally(kt_bin z, kt_bin a) {
  kt_bin below = kt_bin_product(z, (kt_bin){-a.x, a.y});
  below.x += 1;
  float x = (z.x - a.x) * below.x + (z.y - a.y) * below.y;
  float y = (z.y - a.y) * below.x - x * below.y;
  float square = kt_clip(below.x * below.x + below.y * below.y, 0.001, KT_INFINITY);
  return (kt_bin){x / square, y / square};
}

// The number of inner bins that a share of them comes to.
static int32_t share_of_bins(const vocoder_pass *pass, float share) {
  return kt_int_within(share * (float)(pass->last - 1), 1 - pass->last, pass->last - 1);
}

// Whether a wipe or a comb replaces a bin: with the second spectrum's, or else with nothing.
static bool replaces_bin(vocoder_pass *pass, int operation, int32_t bin) {
  int32_t inner = pass->last - 1;
  int32_t count = share_of_bins(pass, pass->settings[0]);
  if (operation == PV_COMB) {
    float phase =
        bin ? (float)pass->running + pass->settings[0] / (float)pass->last : pass->settings[1];
    if (bin)
      phase += phase >= 1 ? -1.0F : phase < 0 ? 1.0F : 0;
    pass->running = phase;
    return phase > pass->settings[2];
  }
  if (operation == PV_RANDOM_WIPE)
    return bin % pass->last ? pass->state->memory[bin].place < count : count == inner;
  if (count == inner || count == -inner)
    return true;
  return count > 0 ? bin <= count : count < 0 && bin > inner + count;
}

// Where the operation treats the two ends like the other bins.
static kt_bin change_any_bin(vocoder_pass *pass, int operation, int32_t bin, kt_bin a, kt_bin b) {
  bool is_polar = pass->unit->ugen->variant & PV_POLAR;
  float setting = pass->settings[0];
  float level = __builtin_fabsf(a.x);
  switch (operation) {
  case PV_ABOVE:
    return (kt_bin){level < setting ? 0 : a.x, a.y};
  case PV_BELOW:
    return (kt_bin){level > setting ? 0 : a.x, a.y};
  case PV_CLIP:
    return (kt_bin){level > setting ? __builtin_copysignf(1, a.x) * setting : a.x, a.y};
  case PV_LOCAL_MAX:
    return (kt_bin){is_highest_nearby(pass, bin, level) && level >= setting ? a.x : 0, a.y};
  case PV_SQUARE:
    return (kt_bin){a.x * a.x, a.y};
  case PV_NOISE:
    return (kt_bin){a.x * kt_random_signed(pass->unit), a.y};
  case PV_FREEZE:
    if (!(setting > 0 && pass->state->has_frozen))
      pass->state->memory[bin].held = a;
    return (kt_bin){pass->state->memory[bin].held.x, a.y};
  case PV_WIPE:
  case PV_COMB:
  case PV_RANDOM_WIPE:
    return replaces_bin(pass, operation, bin) ? b : a;
  case PV_ADD:
    return (kt_bin){a.x + b.x, a.y + b.y};
  case PV_MULTIPLY:
    return is_polar ? (kt_bin){a.x * b.x, a.y} : kt_bin_product(a, b);
  case PV_DIVIDE:
    return is_polar ? (kt_bin){a.x / (b.x > setting ? b.x : setting), a.y} : bin_quotient(a, b);
  case PV_MAX:
    return __builtin_fabsf(b.x) > level ? b : a;
  case PV_MIN:
    return __builtin_fabsf(b.x) < level ? b : a;
  case PV_TAKE_PHASE:
    return (kt_bin){bin % pass->last == 0 && (a.x > 0) == (b.x < 0) ? -a.x : a.x, b.y};
  default:
    return a;
  }
}

// Where it leaves them alone.
static kt_bin change_inner_bin(vocoder_pass *pass, int operation, int32_t bin, kt_bin a) {
  const bin_memory *memory = pass->state->memory;
  float setting = pass->settings[0];
  switch (operation) {
  case PV_SMEAR: {
    int32_t reach = kt_int_within(setting, 0, pass->last - 2);
    for (int32_t next = bin == 1 ? 1 : bin + reach; next <= bin + reach; next++)
      pass->running += held_bin(pass, next).x;
    pass->running -= held_bin(pass, bin - reach - 1).x;
    return (kt_bin){pass->running / (2 * reach + 1), a.y};
  }
  case PV_SHIFT:
    return (kt_bin){0, pass->unit->ugen->variant & PV_POLAR ? a.y : 0};
  case PV_TURN:
    return (kt_bin){a.x, a.y + setting};
  case PV_TURN_90:
    return (kt_bin){-a.y, a.x};
  case PV_TURN_270:
    return (kt_bin){a.y, -a.x};
  case PV_DIFFUSE:
    return (kt_bin){a.x,
                    a.y + (bin <= share_of_bins(pass, setting)) * memory[bin].chance * 2 * KT_PI};
  case PV_CONJUGATE:
    return (kt_bin){a.x, -a.y};
  case PV_CONFORMAL:
    return map_conformally(a, (kt_bin){setting, pass->settings[1]});
  case PV_SCRAMBLE: {
    if (memory[bin].place >= share_of_bins(pass, setting))
      return a;
    int32_t reach = share_of_bins(pass, __builtin_fabsf(pass->settings[1]));
    int32_t low = kt_most(bin - reach, 1);
    int32_t high = kt_least(bin + reach, pass->last - 1);
    return held_bin(pass, low + (int32_t)(memory[bin].chance * (float)(high - low)));
  }
  default:
    return a;
  }
}

// Adds each held bin, or just its magnitude, at its stretched and shifted place.
static void scatter_bins(const vocoder_pass *pass) {
  bool is_polar = pass->unit->ugen->variant & PV_POLAR;
  bool interpolates = pass->settings[2] > 0;
  float place = pass->settings[1];
  for (int32_t bin = 1; bin < pass->last; bin++, place += pass->settings[0]) {
    kt_bin from = held_bin(pass, bin);
    float below = interpolates ? __builtin_floorf(place) : __builtin_truncf(place + 0.5F);
    float share = interpolates ? place - below : 0;
    for (int side = 0; side < 2; side++) {
      share = 1 - share;
      if (below >= (float)-side && below < (float)(pass->last - 1 - side)) {
        kt_bin *to = (kt_bin *)pass->samples + (int32_t)below + side + 1;
        to->x += from.x * share;
        to->y += is_polar ? 0 : from.y * share;
      }
    }
  }
}

static void draw_bin_chances(kt_unit *unit, vocoder_state *state) {
  for (int32_t bin = 1; bin < state->last; bin++) {
    bin_memory *other = &state->memory[1 + kt_random_bits(unit) % bin];
    state->memory[bin].place = other->place;
    state->memory[bin].chance = kt_random(unit);
    other->place = bin - 1;
  }
  state->has_drawn = true;
}

static void start_vocoder(kt_unit *unit) {
  vocoder_state *state = unit->state;
  const kt_buffer *buffer = kt_chained_buffer(unit, 0);
  *unit->out = kt_in(unit, (unit->ugen->variant & PV_OPERATION) == PV_COPY);
  if (buffer && unit->ugen->variant & PV_WITH_MEMORY) {
    state->last = buffer->size / 2;
    state->memory = kt_unit_take(unit, (state->last + 1.0) * sizeof(bin_memory));
  }
}

static void change_spectrum(vocoder_pass *pass, int operation, const kt_buffer *second) {
  vocoder_state *state = pass->state;
  bool has_memory = pass->unit->ugen->variant & PV_WITH_MEMORY;
  if (has_memory && !state->has_drawn)
    draw_bin_chances(pass->unit, state);
  for (int32_t bin = 1; has_memory && operation != PV_FREEZE && bin < pass->last; bin++)
    state->memory[bin].held = get_bin(pass->samples, pass->last, bin);
  if (operation == PV_TURN && pass->settings[1] >= 1)
    state->turned = kt_wrap(pass->settings[0] += state->turned, 0, 2 * KT_PI);

  for (int32_t bin = 0; bin <= pass->last; bin++) {
    kt_bin value = change_any_bin(pass, operation, bin, get_bin(pass->samples, pass->last, bin),
                                  second ? get_bin(second->samples, pass->last, bin) : (kt_bin){0});
    if (bin % pass->last)
      value = change_inner_bin(pass, operation, bin, value);
    set_bin(pass->samples, pass->last, bin, value);
  }
  if (operation == PV_SHIFT)
    scatter_bins(pass);
  state->has_frozen = true;
}

static void run_vocoder(kt_unit *unit, int frames) {
  vocoder_state *state = unit->state;
  int variant = unit->ugen->variant;
  int operation = variant & PV_OPERATION;
  int chains = variant & PV_PAIRED ? 2 : 1;
  // The random units have their trigger last.
  if (operation == PV_DIFFUSE || operation == PV_SCRAMBLE || operation == PV_RANDOM_WIPE)
    state->has_drawn &= !kt_triggered(&state->trigger, kt_in(unit, unit->ugen->inputs - 1));

  kt_buffer *first = kt_chained_buffer(unit, 0);
  kt_buffer *second = chains == 2 ? kt_chained_buffer(unit, 1) : first;
  kt_fill(unit->out, frames, first && second ? kt_in(unit, operation == PV_COPY) : -1);
  if (!first || !second || first->size != second->size ||
      (variant & PV_WITH_MEMORY && state->last != first->size / 2))
    return;
  if (operation == PV_COPY) {
    memmove(second->samples, first->samples, first->size * sizeof(float));
    second->is_polar = first->is_polar;
    return;
  }
  for (int chain = 0; chain < chains; chain++)
    kt_spectrum(unit, chain, variant & PV_POLAR);
  vocoder_pass pass = {unit, state, first->samples, first->size / 2, {0}, 0};
  for (int i = 0; i < 3 && chains + i < unit->input_count; i++)
    pass.settings[i] = kt_in(unit, chains + i);
  change_spectrum(&pass, operation, chains == 2 ? second : NULL);
}

#define KT_PV(kind, input_count)                                                                   \
  {                                                                                                \
    .start = start_vocoder, .run = run_vocoder, .state = sizeof(vocoder_state),                    \
    .inputs = (input_count), .outputs = 1, .variant = (kind)                                       \
  }

const kt_ugen kt_PV_MagAbove = KT_PV(PV_ABOVE + PV_POLAR, 2);
const kt_ugen kt_PV_MagBelow = KT_PV(PV_BELOW + PV_POLAR, 2);
const kt_ugen kt_PV_MagClip = KT_PV(PV_CLIP + PV_POLAR, 2);
const kt_ugen kt_PV_LocalMax = KT_PV(PV_LOCAL_MAX + PV_POLAR, 2);
const kt_ugen kt_PV_MagSquared = KT_PV(PV_SQUARE + PV_POLAR, 1);
const kt_ugen kt_PV_MagNoise = KT_PV(PV_NOISE + PV_POLAR, 1);
const kt_ugen kt_PV_MagFreeze = KT_PV(PV_FREEZE + PV_POLAR + PV_WITH_MEMORY, 2);
const kt_ugen kt_PV_MagSmear = KT_PV(PV_SMEAR + PV_POLAR + PV_WITH_MEMORY, 2);
const kt_ugen kt_PV_MagShift = KT_PV(PV_SHIFT + PV_POLAR + PV_WITH_MEMORY, 3);
const kt_ugen kt_PV_BinShift = KT_PV(PV_SHIFT + PV_WITH_MEMORY, 3);
const kt_ugen kt_PV_PhaseShift = KT_PV(PV_TURN + PV_POLAR, 2);
const kt_ugen kt_PV_PhaseShift90 = KT_PV(PV_TURN_90, 1);
const kt_ugen kt_PV_PhaseShift270 = KT_PV(PV_TURN_270, 1);
const kt_ugen kt_PV_Diffuser = KT_PV(PV_DIFFUSE + PV_POLAR + PV_WITH_MEMORY, 2);
const kt_ugen kt_PV_Conj = KT_PV(PV_CONJUGATE, 1);
const kt_ugen kt_PV_ConformalMap = KT_PV(PV_CONFORMAL, 3);
const kt_ugen kt_PV_BinScramble = KT_PV(PV_SCRAMBLE + PV_WITH_MEMORY, 4);
const kt_ugen kt_PV_BrickWall = KT_PV(PV_WIPE, 2);
const kt_ugen kt_PV_BinWipe = KT_PV(PV_WIPE + PV_PAIRED, 3);
const kt_ugen kt_PV_RectComb = KT_PV(PV_COMB, 4);
const kt_ugen kt_PV_RectComb2 = KT_PV(PV_COMB + PV_PAIRED, 5);
const kt_ugen kt_PV_RandComb = KT_PV(PV_RANDOM_WIPE + PV_WITH_MEMORY, 3);
const kt_ugen kt_PV_RandWipe = KT_PV(PV_RANDOM_WIPE + PV_PAIRED + PV_WITH_MEMORY, 4);
const kt_ugen kt_PV_Add = KT_PV(PV_ADD + PV_PAIRED, 2);
const kt_ugen kt_PV_Mul = KT_PV(PV_MULTIPLY + PV_PAIRED, 2);
const kt_ugen kt_PV_Div = KT_PV(PV_DIVIDE + PV_PAIRED, 2);
const kt_ugen kt_PV_MagMul = KT_PV(PV_MULTIPLY + PV_POLAR + PV_PAIRED, 2);
const kt_ugen kt_PV_MagDiv = KT_PV(PV_DIVIDE + PV_POLAR + PV_PAIRED, 3);
const kt_ugen kt_PV_Max = KT_PV(PV_MAX + PV_POLAR + PV_PAIRED, 2);
const kt_ugen kt_PV_Min = KT_PV(PV_MIN + PV_POLAR + PV_PAIRED, 2);
const kt_ugen kt_PV_CopyPhase = KT_PV(PV_TAKE_PHASE + PV_POLAR + PV_PAIRED, 2);
const kt_ugen kt_PV_Copy = KT_PV(PV_COPY + PV_PAIRED, 2);
