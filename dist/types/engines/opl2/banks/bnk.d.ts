export function readBnk(bytes: Uint8Array): Bank;
import type { Bank } from './patch.js';
