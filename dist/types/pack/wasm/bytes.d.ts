export class Cursor {
    /** @param {Uint8Array} bytes */
    constructor(bytes: Uint8Array);
    at: number;
    bytes: Uint8Array<ArrayBufferLike>;
    get ended(): boolean;
    byte(): number;
    /** @param {number} length */
    take(length: number): Uint8Array<ArrayBufferLike>;
    /** A LEB128 number. A signed one comes out right if it is not negative. */
    number(): number;
    /** Bytes that follow their count. */
    sized(): Uint8Array<ArrayBufferLike>;
    /** @template T @param {() => T} readItem */
    list<T>(readItem: () => T): T[];
}
export function number(value: number, lastLimit?: number): number[];
export function signed(value: number): number[];
export function sized(bytes: number[] | Uint8Array): number[];
export function list(items: number[][]): number[];
