#include "synthdef/ugens/biquad.h"

enum { BIQUAD_STRIDES = KT_SYNTH_BLOCK / KT_BIQUAD_STRIDE };

KT_INLINE kt_f64x2 load_biquad_pair(const float *from) {
#ifdef __wasm_simd128__
  return (kt_f64x2)wasm_f64x2_promote_low_f32x4(wasm_v128_load64_zero(from));
#else
  return (kt_f64x2){from[0], from[1]};
#endif
}

KT_INLINE void store_biquad_pair(float *to, kt_f64x2 pair) {
#ifdef __wasm_simd128__
  wasm_v128_store64_lane(to, wasm_f32x4_demote_f64x2_zero((v128_t)pair), 0);
#else
  to[0] = pair[0];
  to[1] = pair[1];
#endif
}

KT_INLINE kt_f64x2 biquad_pair_between(kt_f64x2 earlier, kt_f64x2 later) {
  return __builtin_shufflevector(earlier, later, 1, 2);
}

// Two frames at a time. With both sides of the recurrence multiplied by 1 + back1/z - back2/z^2,
// w[n] depends only on w[n-2] and w[n-4], so the lanes do not wait for each other.
static void run_still_biquad(kt_biquad *filter, const float *in, float *out) {
  // A copy, because Clang 14 moves a lane's load past a store to the same place.
  kt_biquad now = *filter;
  kt_biquad_shape c = now.shape;
  double feed1 = c.gain * c.back1;
  double feed2 = c.gain * -c.back2;
  double back2 = c.back1 * c.back1 + 2 * c.back2;
  double back4 = -c.back2 * c.back2;

  kt_f64x2 older = {now.w2, now.w1};
  out[0] = kt_biquad_step(&now, in[0]);
  out[1] = kt_biquad_step(&now, in[1]);
  kt_f64x2 old = {now.w2, now.w1};
  kt_f64x2 old_x = load_biquad_pair(in);
  KT_UNROLL(2)
  for (int i = 2; i < KT_SYNTH_BLOCK; i += 2) {
    kt_f64x2 x = load_biquad_pair(in + i);
    kt_f64x2 fed = c.gain * x + feed1 * biquad_pair_between(old_x, x) + feed2 * old_x;
    kt_f64x2 w = fed + back4 * older + back2 * old;
    kt_f64x2 y = c.tap0 * w + c.tap1 * biquad_pair_between(old, w) + c.tap2 * old;
    store_biquad_pair(out + i, y);
    older = old;
    old = w;
    old_x = x;
  }
  filter->w2 = old[0];
  filter->w1 = old[1];
}

KT_INLINE kt_biquad_shape add_biquad_shapes(kt_biquad_shape a, kt_biquad_shape b, double share) {
  return (kt_biquad_shape){a.gain + share * b.gain,   a.back1 + share * b.back1,
                           a.back2 + share * b.back2, a.tap0 + share * b.tap0,
                           a.tap1 + share * b.tap1,   a.tap2 + share * b.tap2};
}

static void run_moving_biquad(kt_biquad *filter, const kt_biquad_shape *target, const float *in,
                              float *out) {
  kt_biquad now = *filter;
  kt_biquad_shape way = add_biquad_shapes(*target, now.shape, -1);
  for (int stride = 0; stride < BIQUAD_STRIDES; stride++) {
    for (int i = 0; i < KT_BIQUAD_STRIDE; i++)
      *out++ = kt_biquad_step(&now, *in++);
    now.shape = add_biquad_shapes(now.shape, way, 1.0 / BIQUAD_STRIDES);
  }
  *out = kt_biquad_step(&now, *in);
  *filter = now;
}

void kt_run_biquad(kt_biquad *filter, const kt_biquad_shape *target, const float *in, float *out,
                   int frames) {
  if (frames == 1)
    *out = kt_biquad_step(filter, *in);
  else if (target)
    run_moving_biquad(filter, target, in, out);
  else
    run_still_biquad(filter, in, out);
  if (target)
    filter->shape = *target;
  kt_flush_biquad(filter);
}
