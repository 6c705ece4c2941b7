/**
 * Tells what a conversion has lost, where the piece's other warnings are.
 * @param {{ warnings: string[] }} piece
 * @param {string} warning
 */
export function warnOnce({ warnings }: {
    warnings: string[];
}, warning: string): void;
/**
 * @typedef {'empty' | 'lfs-pointer' | 'unknown-format' | 'syntax' | 'truncated' | 'invalid'
 *   | 'unsupported' | 'newer-version' | 'limit' | 'option' | 'platform'} ErrorCode
 */
/** What kilotone throws for input that it refuses. The message gives the place and the cause. */
export class KilotoneError extends Error {
    /**
     * @param {ErrorCode} code stable from release to release, unlike the message
     * @param {string} message
     */
    constructor(code: ErrorCode, message: string);
    code: ErrorCode;
}
export type ErrorCode = "empty" | "lfs-pointer" | "unknown-format" | "syntax" | "truncated" | "invalid" | "unsupported" | "newer-version" | "limit" | "option" | "platform";
