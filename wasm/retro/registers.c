#include "retro/registers.h"

#include "core/maths.h"
#include "opl2/log.h"

uint8_t retro_register_address(uint32_t channel, uint32_t index) {
  static const uint8_t of_channel_0[RETRO_CHANNEL_REGISTERS] = {
      0x20, 0x40, 0x60, 0x80, 0xe0, 0x23, 0x43, 0x63, 0x83, 0xe3, 0xc0, 0xa0, 0xb0};
  bool is_of_operator = index < RETRO_NETWORK_REGISTER;
  return of_channel_0[index] + (is_of_operator ? channel / 3 * 8 + channel % 3 : channel);
}

static void encode_retro_operator(uint8_t *registers, const int32_t *values) {
  static const uint8_t multiples[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 15};
  static const uint8_t level_scales[] = {0, 2, 1, 3}; // the chip's are not in order of size
  registers[0] = (values[RETRO_AMOD] > 0) << 7 | (values[RETRO_FMOD] > 0) << 6 |
                 values[RETRO_SUSE] << 5 | values[RETRO_ESCALE] << 4 |
                 multiples[values[RETRO_FSCALE]];
  registers[1] = level_scales[values[RETRO_RSCALE]] << 6 | (63 - values[RETRO_AMP]);
  registers[2] = (15 - values[RETRO_ATTACK]) << 4 | (15 - values[RETRO_DECAY]);
  registers[3] = (15 - values[RETRO_SUSTAIN]) << 4 | (15 - values[RETRO_RELEASE]);
  registers[4] = values[RETRO_WAVE];
}

void retro_encode_timbre(uint8_t *registers, const int32_t *values) {
  encode_retro_operator(registers, values);
  encode_retro_operator(registers + RETRO_OPERATOR_REGISTERS, values + RETRO_OPERATOR_SLOTS);
  registers[RETRO_NETWORK_REGISTER] = values[RETRO_FEEDBACK] << 1 | (1 - values[RETRO_NETWORK]);
}

void retro_encode_pitch(uint8_t *registers, int32_t f) {
  enum { F_OF_ONE_HERTZ = 30488, MOST_F_NUM = 1023, LAST_BLOCK = 7 };
  double hertz = kt_exp2((f - F_OF_ONE_HERTZ) / (10000 * KT_LN2));
  double exact = hertz * (1 << 20) / KT_OPL2_RATE;
  uint32_t block = 0;
  for (; exact > MOST_F_NUM && block < LAST_BLOCK; block++)
    exact /= 2;
  uint32_t f_num = kt_least((int64_t)exact, MOST_F_NUM);
  registers[RETRO_PITCH_REGISTER] = f_num & 255;
  registers[RETRO_KEY_REGISTER] = block << 2 | f_num >> 8;
}
