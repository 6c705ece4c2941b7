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
  constructor(code, message) {
    super(message);
    this.name = 'KilotoneError';
    this.code = code;
  }
}

/**
 * Tells what a conversion has lost, where the piece's other warnings are.
 * @param {{ warnings: string[] }} piece
 * @param {string} warning
 */
export function warnOnce({ warnings }, warning) {
  if (!warnings.includes(warning)) warnings.push(warning);
}
