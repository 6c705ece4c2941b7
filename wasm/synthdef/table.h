// The UGens of this engine, by name.

#ifndef KT_SYNTHDEF_TABLE_H
#define KT_SYNTHDEF_TABLE_H

#include "core/loader.h"
#include "synthdef/unit.h"

// NULL if there is none of that name.
const kt_ugen *kt_find_ugen(kt_bytes name);

#endif
