// FFT and IFFT, which take sound to spectra and back, and the units that get at single bins.

#include "synthdef/ugens/rare/spectrum.h"

kt_buffer *kt_chained_buffer(const kt_unit *unit, int input) {
  kt_buffer *buffer = kt_in(unit, input) >= 0 ? kt_find_buffer(unit, kt_in(unit, input)) : NULL;
  if (!buffer || buffer->size < 4 || buffer->size > KT_LARGEST_SPECTRUM)
    return NULL;
  buffer->content = KT_BUFFER_WRITTEN;
  unit->voice->effort += 40 * buffer->size;
  return buffer;
}

kt_buffer *kt_spectrum(const kt_unit *unit, int input, bool is_polar) {
  kt_buffer *buffer = kt_chained_buffer(unit, input);
  if (!buffer || buffer->is_polar == is_polar)
    return buffer;
  buffer->is_polar = is_polar;
  kt_bin *bins = (kt_bin *)buffer->samples;
  for (int32_t i = 1; i < buffer->size / 2; i++) {
    double x = bins[i].x;
    double y = bins[i].y;
    if (is_polar) {
      bins[i] = (kt_bin){__builtin_sqrt(x * x + y * y), kt_atan2(y, x)};
    } else {
      uint32_t phase = (uint32_t)kt_to_int(kt_fraction(y / (2 * KT_PI)) * 0x1p30) << 2;
      kt_f32x4 sines = kt_sine((kt_u32x4){phase + (1U << 30), phase});
      bins[i] = (kt_bin){x * sines[0], x * sines[1]};
    }
  }
  return buffer;
}

// A point that goes round the unit circle in equal steps, which spares tables of sines.
typedef struct {
  double x, y, step_x, step_y;
} circling_point;

static circling_point circle_by(double turns) {
  return (circling_point){1, 0, kt_sin_turns(turns + 0.25), kt_sin_turns(turns)};
}

static kt_bin next_on_circle(circling_point *point) {
  double x = point->x;
  double y = point->y;
  point->x = x * point->step_x - y * point->step_y;
  point->y = x * point->step_y + y * point->step_x;
  return (kt_bin){x, y};
}

// Cooley and Tukey's transform, in place and unscaled. `sign` is -1 forwards and 1 backwards.
static void transform_complex(kt_bin *bins, int32_t count, float sign) {
  for (int32_t i = 1, reversed = 0; i < count; i++) {
    int32_t bit = count;
    do
      reversed ^= bit /= 2;
    while (!(reversed & bit));
    if (i < reversed) {
      kt_bin held = bins[i];
      bins[i] = bins[reversed];
      bins[reversed] = held;
    }
  }
  for (int32_t half = 1; half < count; half *= 2) {
    circling_point circle = circle_by(sign * 0.5 / half);
    for (int32_t first = 0; first < half; first++) {
      kt_bin turn = next_on_circle(&circle);
      for (kt_bin *low = bins + first; low < bins + count - first; low += 2 * half) {
        kt_bin high = kt_bin_product(low[half], turn);
        low[half] = (kt_bin){low->x - high.x, low->y - high.y};
        *low = (kt_bin){low->x + high.x, low->y + high.y};
      }
    }
  }
}

// Real samples are transformed as half as many complex ones. This turns the result into their
// spectrum, or with a `sign` of 1 back again.
static void untangle_spectrum(kt_bin *bins, int32_t count, float sign) {
  circling_point circle = circle_by(sign * 0.5 / count);
  next_on_circle(&circle);
  float scale = sign < 0 ? 1 : 0.5F;
  *bins = (kt_bin){(bins->x + bins->y) * scale, (bins->x - bins->y) * scale};
  for (kt_bin *low = bins + 1, *high = bins + count - 1; low <= high; low++, high--) {
    kt_bin even = {(low->x + high->x) / 2, (low->y - high->y) / 2};
    kt_bin odd = {(low->y + high->y) * -sign / 2, (low->x - high->x) * sign / 2};
    odd = kt_bin_product(odd, next_on_circle(&circle));
    *low = (kt_bin){even.x + odd.x, even.y + odd.y};
    *high = (kt_bin){even.x - odd.x, odd.y - even.y};
  }
}

typedef struct {
  float *sound;   // a window's worth: what FFT has heard, or what IFFT has yet to play
  int32_t size;   // of the buffer
  int32_t window; // frames; the rest of the buffer is padding
  int32_t shape;  // of the window: 0 is a sine, 1 Hann's, and any other a rectangle
  int32_t hop, position;
} fft_state;

static void apply_fft_window(const fft_state *fft, float *samples, float gain) {
  circling_point circle = circle_by(0.5 / fft->window);
  for (int32_t i = 0; i < fft->window; i++) {
    float sine = next_on_circle(&circle).y;
    samples[i] *= gain * (fft->shape == 0 ? sine : fft->shape == 1 ? sine * sine : 1);
  }
}

// Drops the frames of one hop from the front of the sound.
static void shift_fft_sound(fft_state *fft, int32_t hop) {
  memmove(fft->sound, fft->sound + hop, (fft->window - hop) * sizeof(float));
  memset(fft->sound + fft->window - hop, 0, hop * sizeof(float));
  fft->position = 0;
}

// Leaves the sound NULL unless the buffer and the window are powers of two, of a block or more.
static void open_fft(kt_unit *unit, int shape_input, int window_input, int32_t block) {
  fft_state *fft = unit->state;
  const kt_buffer *buffer = kt_chained_buffer(unit, 0);
  int32_t size = buffer ? buffer->size : 0;
  int32_t window = window_input < unit->input_count ? kt_to_int(kt_in(unit, window_input)) : 0;
  window = window > 0 && window < size ? window : size;
  if (window < block || size & (size - 1) || window & (window - 1))
    return;
  *fft = (fft_state){.sound = kt_unit_take(unit, (double)window * sizeof(float)),
                     .size = size,
                     .window = window,
                     .shape = kt_int_within(kt_in(unit, shape_input), -1, 1)};
}

enum { FFT_IN = 1, FFT_HOP, FFT_SHAPE, FFT_ACTIVE, FFT_WINDOW };

static void start_fft(kt_unit *unit) {
  fft_state *fft = unit->state;
  int32_t block = KT_SYNTH_BLOCK;
  open_fft(unit, FFT_SHAPE, FFT_WINDOW, block);
  fft->hop = kt_int_within(kt_in(unit, FFT_HOP) * (float)fft->window, block, fft->window) & -block;
  *unit->out = fft->sound ? kt_in(unit, 0) : -1;
}

static void run_fft(kt_unit *unit, int frames) {
  fft_state *fft = unit->state;
  kt_fill(unit->out, frames, -1);
  if (!fft->sound)
    return;
  for (int i = 0; i <= unit->in[FFT_IN].mask; i++)
    fft->sound[fft->window - fft->hop + fft->position++] = kt_at(unit, FFT_IN, i);
  if (fft->position < fft->hop)
    return;
  kt_buffer *buffer = kt_chained_buffer(unit, 0);
  if (buffer && buffer->size == fft->size && kt_in(unit, FFT_ACTIVE) > 0) {
    memset(buffer->samples, 0, fft->size * sizeof(float));
    memcpy(buffer->samples, fft->sound, fft->window * sizeof(float));
    apply_fft_window(fft, buffer->samples, 1);
    unit->voice->effort += 40 * fft->size;
    transform_complex((kt_bin *)buffer->samples, fft->size / 2, -1);
    untangle_spectrum((kt_bin *)buffer->samples, fft->size / 2, -1);
    buffer->is_polar = false;
    *unit->out = kt_in(unit, 0);
  }
  shift_fft_sound(fft, fft->hop);
}

const kt_ugen kt_FFT = {.start = start_fft,
                        .run = run_fft,
                        .state = sizeof(fft_state),
                        .inputs = FFT_WINDOW,
                        .outputs = 1};

static void start_inverse_fft(kt_unit *unit) { open_fft(unit, 1, 2, kt_block_frames(unit)); }

static void run_inverse_fft(kt_unit *unit, int frames) {
  fft_state *fft = unit->state;
  kt_buffer *buffer = kt_spectrum(unit, 0, false);
  if (buffer && fft->sound && buffer->size == fft->size) {
    untangle_spectrum((kt_bin *)buffer->samples, fft->size / 2, 1);
    transform_complex((kt_bin *)buffer->samples, fft->size / 2, 1);
    apply_fft_window(fft, buffer->samples, 2 / (float)fft->size);
    shift_fft_sound(fft, fft->position);
    for (int32_t i = 0; i < fft->window; i++)
      fft->sound[i] += buffer->samples[i];
  }
  for (int i = 0; i < frames; i++)
    unit->out[i] = fft->sound && fft->position < fft->window ? fft->sound[fft->position++] : 0;
}

const kt_ugen kt_IFFT = {.start = start_inverse_fft,
                         .run = run_inverse_fft,
                         .state = sizeof(fft_state),
                         .inputs = 2,
                         .outputs = 1};

// A chain that fires at each hop, and leaves its buffer as it is.

static void start_fft_trigger(kt_unit *unit) {
  fft_state *fft = unit->state;
  kt_buffer *buffer = kt_chained_buffer(unit, 0);
  *unit->out = kt_in(unit, 0);
  if (!buffer)
    return;
  buffer->is_polar = kt_in(unit, 2) == 1;
  fft->hop = kt_int_within(kt_in(unit, 1) * (float)buffer->size / KT_SYNTH_BLOCK, 0, INT32_MAX);
}

static void run_fft_trigger(kt_unit *unit, int frames) {
  fft_state *fft = unit->state;
  if (++fft->position >= fft->hop)
    fft->position = 0;
  kt_fill(unit->out, frames, fft->position ? -1 : kt_in(unit, 0));
}

const kt_ugen kt_FFTTrigger = {.start = start_fft_trigger,
                               .run = run_fft_trigger,
                               .state = sizeof(fft_state),
                               .inputs = 3,
                               .outputs = 1};

// Where a bin's magnitude or phase lies. NULL if it has none, as the two ends have no phase.
static float *bin_measure(const kt_buffer *spectrum, int32_t bin, bool is_phase) {
  int32_t last = spectrum->size / 2;
  if (bin > 0 && bin < last)
    return spectrum->samples + 2 * bin + is_phase;
  return is_phase || (bin && bin != last) ? NULL : spectrum->samples + (bin == last);
}

enum { UNPACK_BIN = 2, UNPACK_IS_PHASE, UNPACK_INPUTS };

typedef struct {
  int64_t next_block;
  float value;
} unpacked_bin;

// It keeps its value through the block, while PackFFT overwrites the spectrum.
static float pull_unpacked_bin(kt_unit *unit, int frame) {
  (void)frame;
  unpacked_bin *held = unit->state;
  const kt_buffer *spectrum =
      unit->voice->block < held->next_block ? NULL : kt_spectrum(unit, 0, true);
  if (spectrum) {
    const float *measure = bin_measure(spectrum, kt_to_int(kt_in(unit, UNPACK_BIN)),
                                       kt_in(unit, UNPACK_IS_PHASE) != 0);
    *held = (unpacked_bin){unit->voice->block + 1, measure ? *measure : 0};
  }
  return held->value;
}

const kt_ugen kt_Unpack1FFT = {
    .pull = pull_unpacked_bin, .state = sizeof(unpacked_bin), .inputs = UNPACK_INPUTS};

enum { PACK_FIRST_BIN = 2, PACK_LAST_BIN, PACK_CLEARS, PACK_COUNT, PACK_VALUES };

// Added to the voice's allowance, since there can be thousands of bins.
enum { PULLS_FOR_A_PACKED_BIN = 32 };

static void start_bin_packer(kt_unit *unit) { *unit->out = kt_in(unit, 0); }

static void pack_bin(kt_unit *unit, const kt_buffer *spectrum, int32_t bin, int32_t first) {
  unit->voice->pulls_left += PULLS_FOR_A_PACKED_BIN;
  float values[2];
  for (int i = 0; i < 2; i++)
    values[i] = kt_pull(unit, PACK_VALUES + 2 * (bin - first) + i, 0);
  for (int i = 0; i < 2; i++) {
    float *measure = bin_measure(spectrum, bin, i);
    if (measure)
      *measure = values[i];
  }
}

// As in scsynth, each bin is stored before the next is worked out, and the two ends come first.
static void run_bin_packer(kt_unit *unit, int frames) {
  const kt_buffer *spectrum = kt_spectrum(unit, 0, true);
  kt_fill(unit->out, frames, spectrum ? kt_in(unit, 0) : -1);
  int32_t first = kt_int_within(kt_in(unit, PACK_FIRST_BIN), 0, KT_LARGEST_SPECTRUM);
  int32_t last = kt_int_within(kt_in(unit, PACK_LAST_BIN), -1,
                               first + (unit->input_count - PACK_VALUES) / 2 - 1);
  for (int32_t pair = 0; spectrum && pair <= spectrum->size / 2; pair++) {
    int32_t bin = pair == 1 ? spectrum->size / 2 : pair - (pair > 1);
    if (bin >= first && bin <= last)
      pack_bin(unit, spectrum, bin, first);
  }
  for (int32_t bin = 0; spectrum && kt_in(unit, PACK_CLEARS) > 0 && bin <= spectrum->size / 2;
       bin++) {
    if (bin < first || bin > last)
      *bin_measure(spectrum, bin, false) = 0;
  }
}

const kt_ugen kt_PackFFT = {
    .start = start_bin_packer, .run = run_bin_packer, .inputs = PACK_VALUES, .outputs = 1};
