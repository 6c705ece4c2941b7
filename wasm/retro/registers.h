// From a channel's parameters to its registers.

#ifndef KT_RETRO_REGISTERS_H
#define KT_RETRO_REGISTERS_H

#include "retro/settings.h"

// A channel's registers: banks 20, 40, 60, 80 and E0 of each operator in turn, then C0, A0 and B0.
enum {
  RETRO_OPERATOR_REGISTERS = 5,
  RETRO_NETWORK_REGISTER = 2 * RETRO_OPERATOR_REGISTERS,
  RETRO_PITCH_REGISTER,
  RETRO_KEY_REGISTER,
  RETRO_CHANNEL_REGISTERS,

  RETRO_KEY = 0x20,
};

uint8_t retro_register_address(uint32_t channel, uint32_t index);

// Sets all the registers before RETRO_PITCH_REGISTER from values in range, a slot each.
void retro_encode_timbre(uint8_t *registers, const int32_t *values);

// Sets the other two, with the key up.
void retro_encode_pitch(uint8_t *registers, int32_t f);

#endif
