export function readOpli(bytes: Uint8Array): Patch;
export function readWopl(bytes: Uint8Array): Bank;
import type { Patch } from './patch.js';
import type { Bank } from './patch.js';
