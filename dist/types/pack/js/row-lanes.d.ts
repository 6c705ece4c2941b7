export function lanesOf(track: RowTrack, rowFrames: number, grouping: Grouping): Lane[];
/**
 * @param {Graph[]} graphs
 * @returns {RowScore | undefined} nothing if the row player cannot play them all
 */
export function rowScoreOf(graphs: Graph[]): RowScore | undefined;
/**
 * The shifts from a pitch to its character that are worth a try. Some take letters that the code
 * has too, and so have shorter codes in a zip.
 * @param {RowScore} score
 */
export function shiftsOf({ songs }: RowScore): number[];
/**
 * @import { Row } from '../../base/code-table.js'
 * @import { Graph, Node, PlayedNote, Sound } from './graph.js'
 *
 * @typedef {object} Lane
 * @property {Row[]} values of each note, with its `noteVolume` and without its pitch
 * @property {(number | string)[]} rows a pitch, OFF or REWIND, with holes between
 * @property {number[]} falls for monophonic notes: how far each row's volume is under 1
 * @property {number} end the row from which it is free
 *
 * @typedef {{ notes: PlayedNote[], stage?: Sound, levels: number[] }} RowTrack
 *
 * @typedef {object} RowScore
 * @property {RowTrack[][]} songs
 * @property {number} rowFrames
 * @property {Sound} sound one of the notes
 * @property {number} fadeFrames of monophonic notes; 0 for others
 *
 * @typedef {typeof GROUPINGS[number]} Grouping
 */
/** What the notes of a lane have in common. */
export const GROUPINGS: readonly ["both", "values", "column"];
/** A monophonic note's fade has its last step on the frame that ends the note. */
export const OVERHANG: 1;
export const REWIND: string;
export const REST: string;
export const OFF: string;
/** @type {(lane: Lane, shift: number) => string} */
export const textOfLane: (lane: Lane, shift: number) => string;
export type Lane = {
    /**
     * of each note, with its `noteVolume` and without its pitch
     */
    values: Row[];
    /**
     * a pitch, OFF or REWIND, with holes between
     */
    rows: (number | string)[];
    /**
     * for monophonic notes: how far each row's volume is under 1
     */
    falls: number[];
    /**
     * the row from which it is free
     */
    end: number;
};
export type RowTrack = {
    notes: PlayedNote[];
    stage?: Sound;
    levels: number[];
};
export type RowScore = {
    songs: RowTrack[][];
    rowFrames: number;
    /**
     * one of the notes
     */
    sound: Sound;
    /**
     * of monophonic notes; 0 for others
     */
    fadeFrames: number;
};
export type Grouping = (typeof GROUPINGS)[number];
import type { Graph } from './graph.js';
import type { Row } from '../../base/code-table.js';
import type { PlayedNote } from './graph.js';
import type { Sound } from './graph.js';
