/** @param {Shape[]} shapes */
export function shapeTable(shapes: Shape[]): {
    rows: {
        pieceFrames: number;
        bufferFrames: number | undefined;
        bufferChannels: number;
        bufferRate: number;
    }[];
    terms: Record<string, Term>;
    frames: Term;
    length: Term;
    channels: Term;
    rate: Term;
    isExact: boolean;
};
/**
 * Puts a function together. It declares the shared values, and those of the piece with its index.
 * @param {Script} script
 * @param {{ isAsync: boolean, body: string, engine?: string, isSparse?: boolean }} parts the body starts within a `let`
 * @param {string[]} names of the pieces' own values
 * @param {(Term | undefined)[][]} values
 */
export function assemble({ definitions, shapes }: Script, { isAsync, body, engine, isSparse }: {
    isAsync: boolean;
    body: string;
    engine?: string;
    isSparse?: boolean;
}, names: string[], values: (Term | undefined)[][]): string;
/**
 * For short sounds of one routine: its loop writes to the buffer.
 * @param {Script} script
 * @param {Written} written
 * @param {Sound[]} sounds
 */
export function writeDirectDriver(script: Script, written: Written, sounds: Sound[]): string;
/**
 * Copies a generator's blocks to the buffer. The frames past its end are added to its start, which
 * makes a loop seamless.
 * @param {Script} script
 * @param {string[]} sources
 */
export function writeBlockDriver(script: Script, sources: string[]): string;
/**
 * @param {Script} script
 * @param {string[]} sources
 */
export function writeStreamDriver(script: Script, sources: string[]): string;
export function ownedByEngine(source: string): string;
export function createBuffer({ channels, length, rate }: ReturnType<typeof shapeTable>): string;
/**
 * `frames` are
 *   made, for a buffer of `length`
 */
export type Shape = {
    rate: number;
    channels: number;
    frames: number;
    length: number;
};
export type Script = {
    definitions: Definitions;
    shapes: Shape[];
    isSliced: boolean;
    isImmediate: boolean;
};
import type { Term } from '../../base/code.js';
import type { Written } from './routines.js';
import type { Sound } from './graph.js';
import type { Definitions } from './definitions.js';
