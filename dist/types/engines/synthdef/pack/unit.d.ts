export function compileUnit(voice: Voice, unit: Unit): Wire[];
export type Functions = Record<string, (...args: any[]) => Value>;
import type { Voice } from './voice.js';
import type { Unit } from './ugens/index.js';
import type { Wire } from './voice.js';
import type { Value } from './graph.js';
