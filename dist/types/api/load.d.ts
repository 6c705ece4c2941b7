/**
 * @param {Source} given
 * @param {FileOptions} [options]
 */
export function contentsOf(given: Source, options?: FileOptions): Promise<Contents>;
/**
 * Reads and checks anything that kilotone plays. A piece that it has returned is returned as it is.
 * @param {Source} given text, a link, the bytes of a file, a Response, a song as an array or object, or
 *   a promise of one of those
 * @param {FileOptions} [options]
 * @returns {Promise<Piece>}
 */
export function load(given: Source, options?: FileOptions): Promise<Piece>;
/**
 * Reads every piece of a source, each with a `name`. One that is refused is left out, with a warning
 * on the first piece.
 * @param {Source} source
 * @param {Omit<FileOptions, 'pick'>} [options]
 */
export function loadAll(source: Source, options?: Omit<FileOptions, "pick">): Promise<(Piece & {
    name: string;
})[]>;
/** The pieces of one source, which are read and checked as they are asked for. */
export class Contents {
    /**
     * @param {Archive} archive
     * @param {string} file its name, or ''
     */
    constructor(archive: Archive, file: string);
    items: Item[];
    /** Whether the usual piece leaves nothing out. */
    get isWhole(): boolean;
    /** The piece that the source stands for, with a warning of any others. */
    usual(): Promise<Piece>;
    /** @param {unknown} pick a name, or else a number */
    pick(pick: unknown): Promise<Piece>;
    /** All that can be read, and warnings about the file and about those that cannot. */
    all(): Promise<{
        pieces: (Piece & {
            name: string;
        })[];
        warnings: string[];
    }>;
    #private;
}
export type Settled = string | URL | Uint8Array | ArrayBuffer | Blob | Response | Piece | readonly unknown[] | object;
export type Source = Settled | PromiseLike<Settled>;
/**
 * `name` is the file's: a hint, and the start of error messages
 */
export type FileOptions = LoadOptions & {
    name?: string;
};
export type Item = {
    number: number;
    name: string;
    entry: Entry;
};
import type { Piece } from '../engines/engine.js';
import type { Archive } from '../engines/engine.js';
import type { LoadOptions } from '../core/options.js';
import type { Entry } from '../engines/engine.js';
