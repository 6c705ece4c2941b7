/** @param {Uint8Array} digits */
export function frame(digits: Uint8Array): string;
/**
 * @param {string} fragment whatever follows its letters and digits is ignored
 * @returns {Uint8Array | undefined} the digits of the content, or nothing if the check fails
 */
export function unframe(fragment: string): Uint8Array | undefined;
export const LINK_VERSION: 1;
/** The start of a link, or as much as is left of it. */
export const LINK_START: RegExp;
