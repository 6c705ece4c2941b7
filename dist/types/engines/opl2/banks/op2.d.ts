export function readOp2(bytes: Uint8Array): Bank;
import type { Bank } from './patch.js';
