// A track's volume and pan, and the commands that move them.

#ifndef KT_SONG_FADER_H
#define KT_SONG_FADER_H

#include "song/instrument.h"

typedef struct {
  const kt_part *part;
  float written[2]; // the volume and the pan, before any command
  bool moves;
  // Their gain for each side. It is 1 if they move, since kt_fader_move then applies them.
  float levels[2];
  kt_tween tweens[2];
  kt_cursor cursor;
} kt_fader;

void kt_fader_open(kt_fader *fader, const kt_part *part, float volume, float pan);

// These two are for one that moves.
void kt_fader_seek(kt_fader *fader, int64_t frame);
void kt_fader_move(kt_fader *fader, int64_t now, float block[2][KT_BLOCK]);

#endif
