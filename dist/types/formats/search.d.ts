/**
 * @param {string} text
 * @returns {{ values: unknown[], error?: KilotoneError }} with the error that ended the search, if any
 */
export function valuesInText(text: string): {
    values: unknown[];
    error?: KilotoneError;
};
import { KilotoneError } from '../error.js';
