/**
 * A part that a tone lacks has 0 for the value that the script tests.
 * @param {Tone} tone
 * @param {boolean} isDesigned whether the script designs filters
 */
export function toneValues(tone: Tone, isDesigned: boolean): {
    harmonics: {
        span: number;
        gain: number;
        delay: number;
    }[];
    row: {
        gateBase?: number | undefined;
        gateSpan?: number | undefined;
        gateTimes: string | number;
        echoVolume?: number | undefined;
        echoDelay: number;
        sweeps?: string | undefined;
        zeros: string;
        poles: string | number;
        gains?: undefined;
        zeroPairs?: undefined;
        polePairs?: undefined;
        frames: number;
        wave: number;
        base: number;
        pitches: string;
        volumes: string;
        onset: number;
        lead: number;
    } | {
        gateBase?: number | undefined;
        gateSpan?: number | undefined;
        gateTimes: string | number;
        echoVolume?: number | undefined;
        echoDelay: number;
        sweeps?: string | undefined;
        gains: string;
        zeroPairs: string;
        polePairs: string;
        zeros?: undefined;
        poles?: undefined;
        frames: number;
        wave: number;
        base: number;
        pitches: string;
        volumes: string;
        onset: number;
        lead: number;
    } | {
        gateBase?: number | undefined;
        gateSpan?: number | undefined;
        gateTimes: string | number;
        echoVolume?: number | undefined;
        echoDelay: number;
        sweeps?: string | undefined;
        frames: number;
        wave: number;
        base: number;
        pitches: string;
        volumes: string;
        onset: number;
        lead: number;
    };
};
/** @import { Envelope, Point, Tone } from '../effect.js' */
export const JAGEX_RATE: 22050;
export const NOISE: 4;
export function framesOf(ms: number): number;
/** @type {(tone: Tone | null) => tone is Tone} */
export const isHeard: (tone: Tone | null) => tone is Tone;
import type { Tone } from '../effect.js';
