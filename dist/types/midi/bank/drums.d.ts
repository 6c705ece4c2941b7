/** @type {() => [key: number, name: string, pitch: number, instrument: Instrument][]} */
export const drums: () => [key: number, name: string, pitch: number, instrument: Instrument][];
export type Family = (amp: number, decay: number) => Instrument;
import type { Instrument } from '../../song/score.js';
