// What a packed file runs (js/pack/wasm/). Two modules offer this one function:
//
//   core.c     the real core, for any piece
//   sonant.c   a player of its own for Sonant pieces, a fifth of the size
//
// Neither checks anything, since the packer has played the piece before it writes the file. The
// first is in the full build, which the packer trims; it is no part of the ABI.

#ifndef KT_PACK_PLAYER_H
#define KT_PACK_PLAYER_H

#include <stdint.h>

enum { PACK_BLOCK = 1024 };

// Leaves the block that starts at frame `now` at the start of `workspace`: the left channel, then
// the right. Blocks are asked for in order, and the workspace is all zeros before the first.
void kt_pack_play(const void *piece, int32_t now, void *workspace);

#endif
