/**
 * @param {Literal} literal
 * @param {LoadOptions} options
 * @returns {Match | undefined}
 */
export function matchLiteral(literal: Literal, options: LoadOptions): Match | undefined;
/**
 * The pieces in a text, without the instruments that its songs name.
 * @param {string} text
 * @param {LoadOptions} options
 */
export function piecesInText(text: string, options: LoadOptions): {
    error: import("../index.js").KilotoneError | undefined;
    archive?: undefined;
    hasSong?: undefined;
} | {
    archive: {
        entries: Match[];
        usual: Match;
    };
    hasSong: boolean;
    error: import("../index.js").KilotoneError | undefined;
};
export type Match = Entry & {
    value: unknown;
    rank: number;
    isGuess: boolean;
};
import type { Literal } from '../base/search.js';
import type { LoadOptions } from '../core/options.js';
import type { Entry } from '../engines/engine.js';
