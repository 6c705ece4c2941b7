/**
 * JSON for people to read and compare: whatever fits a line, or holds only numbers, stays on one.
 * @param {unknown} value
 * @param {string} [indent]
 * @param {(value: object, indent: string) => string | undefined} [special] writes some values its own way
 * @returns {string}
 */
export function formatJson(value: unknown, indent?: string, special?: (value: object, indent: string) => string | undefined, width?: number): string;
export function scriptJson(value: unknown): string;
