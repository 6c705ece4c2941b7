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
