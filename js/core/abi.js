// The numbers of wasm/kilotone.h, which says what they mean.

export const KIND_SONG = 0;
export const KIND_JAGEX = 1;
export const KIND_OPL2 = 2;
export const KIND_RETRO = 3;
export const KIND_SYNTHDEF = 4;
export const KIND_ZZFX = 5;
export const KIND_SOUNDBOX = 6;

export const SET_RATE = 0;
export const SET_LOOPS = 1;
export const SET_LOOP_START = 2;
export const SET_LOOP_END = 3;
export const SET_EIGHT_BIT = 4;
export const SET_TICK_RATE = 5;
export const SET_DEF = 6;
export const SET_VARIANT = 7;
export const SET_VOICES = 8;
export const SET_SEAMLESS = 9;
export const SET_TRACK = 10;
export const SET_GRADUAL = 11;
export const SET_LAST_TRACK = 12;
export const SET_CONTROL = 65536;

export const DO_TRACK_GAIN = 0;
export const DO_METER = 1;
export const DO_RELEASE = 2;
export const DO_START = 3;
export const DO_CONTROL = 65536;

export const GET_STATUS = 0;
export const GET_OUTPUT_LENGTH = 1;
export const GET_RATE = 2;
export const GET_CHANNELS = 3;
export const GET_FRAMES = 4;
export const GET_POSITION = 5;
export const GET_LOOP_START = 6;
export const GET_LOOP_END = 7;
export const GET_TRACK_PEAK = 8;
export const GET_SOUNDING = 9;
export const GET_MEMO = 10;
export const GET_MISSING_BUFFER = 11;
export const GET_EFFORT = 12;

export const FORMAT_INFO = 0;
export const FORMAT_OPL2 = 1;
export const FORMAT_VGM = 2;
export const FORMAT_READY = 3;
