/** @param {Song} song */
export function describeSong(song: Song): {
    tracks: {
        effect?: string | undefined;
        /**
         * its General MIDI program, from 0
         */
        program?: number | undefined;
        /**
         * 1 by default
         */
        volume?: number | undefined;
        /**
         * -1 to 1
         */
        pan?: number | undefined;
        notes: number;
        columns?: number | undefined;
        engine: string;
        steps: number;
        patterns: number;
        name?: string | undefined;
    }[];
    sounds?: string[] | undefined;
    tempoChanges?: number | undefined;
    rowLen: number;
    bpm: number;
    title?: string | undefined;
    author?: string | undefined;
    /**
     * the row that a loop returns to
     */
    loop?: number | undefined;
    /**
     * 32 by default
     */
    patternRows?: number | undefined;
    /**
     * 4 by default
     */
    beatRows?: number | undefined;
    /**
     * how late every second row is, as a share of a row
     */
    swing?: number | undefined;
    /**
     * the hertz of A-4
     */
    tuning?: number | undefined;
    /**
     * 1 by default
     */
    volume?: number | undefined;
};
import type { Song } from './score.js';
