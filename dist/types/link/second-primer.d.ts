/** @type {unknown[]} */
export const SECOND_INSTRUMENTS: unknown[];
export const SECOND_TRACK_EXTRAS: (number | {
    name: string;
    program: number;
    volume: number;
    pan: number;
})[];
export const SECOND_SONG_EXTRAS: ({
    version: number;
    stepRows: number[];
    swing: number;
    tempo: number[][];
    sounds: {
        jump: never[];
    };
    patternRows?: undefined;
    beatRows?: undefined;
    tuning?: undefined;
    volume?: undefined;
    seconds?: undefined;
} | {
    version: number;
    patternRows: number;
    beatRows: number;
    tuning: number;
    volume: number;
    seconds: number;
    stepRows?: undefined;
    swing?: undefined;
    tempo?: undefined;
    sounds?: undefined;
} | {
    version: number;
    tuning: number;
    seconds: number;
    stepRows?: undefined;
    swing?: undefined;
    tempo?: undefined;
    sounds?: undefined;
    patternRows?: undefined;
    beatRows?: undefined;
    volume?: undefined;
} | {
    version: number;
    tuning: number;
    stepRows?: undefined;
    swing?: undefined;
    tempo?: undefined;
    sounds?: undefined;
    patternRows?: undefined;
    beatRows?: undefined;
    volume?: undefined;
    seconds?: undefined;
})[];
