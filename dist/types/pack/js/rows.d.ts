/**
 * Tries each grouping of the notes, and then each choice of their characters.
 * @param {Script} script
 * @param {RowScore} score
 * @param {Map<string, Written>} routines by key
 * @param {boolean} isSmallest whether to do without a cache of notes
 */
export function writeRowDriver(script: Script, score: RowScore, routines: Map<string, Written>, isSmallest: boolean): Promise<string>;
/**
 * what the code and the data agree on
 */
export type Layout = {
    score: RowScore;
    note: Written;
    stage?: Written | undefined;
    lanes: Map<RowTrack, Lane[]>;
    /**
     * of the values in a lane
     */
    names: string[];
    /**
     * whether a function gives those for each note
     */
    isVaried: boolean;
    /**
     * `toLeft`, `toRight` and `noteVolume`
     */
    levels: Record<string, Term>;
    /**
     * the different ones
     */
    falls: number[];
    /**
     * from a pitch to its character
     */
    shift: number;
};
import type { Script } from './drivers.js';
import type { RowScore } from './row-lanes.js';
import type { Written } from './routines.js';
import type { RowTrack } from './row-lanes.js';
import type { Lane } from './row-lanes.js';
import type { Term } from '../../base/code.js';
