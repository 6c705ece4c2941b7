/** The name of the file that a source is, or ''. @param {unknown} source */
export function fileNameOf(source: unknown): string;
/** Stops soon after the limit, since a body may have no end. @param {Response} response */
export function bodyOf({ ok, status, statusText, type, body, bodyUsed }: Response): Promise<Uint8Array<ArrayBuffer>>;
export function explainRefusal(source: unknown, error: unknown): unknown;
/**
 * By its tag, since Node loads its whole HTTP client when `Response` is first mentioned.
 * @type {(source: any) => source is Response}
 */
export const isResponse: (source: any) => source is Response;
