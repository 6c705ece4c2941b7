/** @param {Tone[][]} effects the tones of each that are heard */
export function writeTones(effects: Tone[][]): {
    rows: Record<string, any>[];
    /** The value of `tones` for each effect. */
    texts: string[];
    /** Variables to declare, of which `voices` has the functions. */
    declarations: string;
};
import type { Tone } from '../effect.js';
