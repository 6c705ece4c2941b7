export class Orchestra {
    /** @param {Bank} [bank] */
    constructor(bank?: Bank);
    /** Ours do; another bank's drums may sound for as long as the key is down. @param {number} key */
    diesAway: (key: number) => boolean;
    /**
     * @param {Part} part
     * @returns {{ name: string, instrument: Instrument, instrumentOf(key: number): Instrument | undefined }}
     */
    cast({ isDrum, program, notes }: Part): {
        name: string;
        instrument: Instrument;
        instrumentOf(key: number): Instrument | undefined;
    };
    /** What was silent for want of a drum. */
    get leftOut(): string[];
    get warnings(): string[];
    #private;
}
export type Bank = ReturnType<typeof import("../engines/index.js").generalMidiVoices>;
import type { Part } from './parts.js';
import type { Instrument } from '../song/score.js';
