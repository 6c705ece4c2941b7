// VGM files: a header, commands at 44,100 ticks a second, and tags (GD3).

#ifndef KT_OPL2_VGM_H
#define KT_OPL2_VGM_H

// The header's fields. One that holds a position counts it from the field itself.
enum {
  VGM_END = 0x04,
  VGM_VERSION = 0x08,
  VGM_TAGS = 0x14,
  VGM_TICKS = 0x18,
  VGM_LOOP = 0x1c,
  VGM_LOOP_TICKS = 0x20,
  VGM_DATA = 0x34,
  VGM_SHORTEST_HEADER = 0x40,
  VGM_YM3812_CLOCK = 0x50,
  VGM_YM3526_CLOCK = 0x54,
  VGM_Y8950_CLOCK = 0x58,
  VGM_YMF262_CLOCK = 0x5c,
  VGM_VOLUME = 0x7c, // one byte: past 192 it is negative, and -63 stands for -64
};

// Commands. A write is followed by the register and the value.
enum {
  VGM_WRITE_YM3812 = 0x5a,
  VGM_WRITE_YM3526 = 0x5b,
  VGM_WRITE_Y8950 = 0x5c,
  VGM_WRITE_YMF262 = 0x5e,
  VGM_WRITE_YMF262_BANK = 0x5f,
  VGM_SECOND_CHIP = 0x50, // add this to a write
  VGM_WAIT = 0x61,
  VGM_WAIT_60TH = 0x62,
  VGM_WAIT_50TH = 0x63,
  VGM_STOP = 0x66,
  VGM_DATA_BLOCK = 0x67,
  VGM_SHORT_WAIT = 0x70,      // to 7F
  VGM_SAMPLE_AND_WAIT = 0x80, // to 8F, for a YM2612
};

#endif
