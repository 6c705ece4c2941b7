/** @type {Generator} */
export const opl2Generator: Generator;
export type Place = {
    note: Note;
    takenAt: number;
    lag: number;
};
import type { Generator } from '../../generator.js';
import type { Note } from '../../generator.js';
