/**
 * @param {Uint8Array} digits
 * @param {number} version
 */
export function frame(digits: Uint8Array, version?: number): string;
/**
 * @param {string} fragment whatever follows its letters and digits is ignored
 * @returns {{ version: number, digits: Uint8Array } | undefined} nothing if the check fails
 */
export function unframe(fragment: string): {
    version: number;
    digits: Uint8Array;
} | undefined;
/** The start of a link, or as much as is left of it. */
export const LINK_START: RegExp;
