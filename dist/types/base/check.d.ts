/** A value as a message shows it. @param {unknown} value */
export function show(value: unknown): string;
/**
 * @param {unknown} value
 * @param {string} place
 * @param {string} expected
 * @param {import('./error.js').ErrorCode} [code]
 */
export function wrongValue(value: unknown, place: string, expected: string, code?: import("./error.js").ErrorCode): KilotoneError;
/**
 * @param {unknown} value
 * @param {string} place
 * @param {number} least
 * @param {number} most
 * @param {import('./error.js').ErrorCode} [code]
 */
export function checkNumber(value: unknown, place: string, least: number, most: number, code?: import("./error.js").ErrorCode): number;
/**
 * @param {unknown} value
 * @param {string} place
 * @param {number} least
 * @param {number} most
 * @param {import('./error.js').ErrorCode} [code]
 */
export function checkInteger(value: unknown, place: string, least: number, most: number, code?: import("./error.js").ErrorCode): number;
/**
 * A hole, null or 0 is an empty list. The copy that is returned has no holes.
 * @param {unknown} value
 * @param {string} place
 * @param {number} most
 * @param {string} things what the list holds, in the plural
 * @returns {unknown[]}
 */
export function checkList(value: unknown, place: string, most: number, things: string): unknown[];
/**
 * @param {unknown} value
 * @returns {value is Record<string, unknown>}
 */
export function isRecord(value: unknown): value is Record<string, unknown>;
/**
 * An object with no fields but these, so that a misspelt one is not lost in silence.
 * @param {unknown} value
 * @param {string} place
 * @param {readonly string[]} fields
 */
export function checkRecord(value: unknown, place: string, fields: readonly string[]): Record<string, unknown>;
/**
 * @param {unknown} value
 * @param {string} place
 * @param {number} most characters
 */
export function checkText(value: unknown, place: string, most: number): string;
/**
 * @param {unknown} version
 * @param {string} what
 * @param {number} current
 */
export function checkVersion(version: unknown, what: string, current: number): number;
import { KilotoneError } from './error.js';
