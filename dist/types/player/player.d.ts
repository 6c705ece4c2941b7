/**
 * @template Controls
 * @param {Library<Controls>} library
 * @param {BaseAudioContext} context
 * @param {PlayerOptions} [options]
 */
export function openPlayer<Controls>(library: Library<Controls>, context: BaseAudioContext, options?: PlayerOptions): Promise<Player<Controls>>;
declare const Player_base: new () => import("./events.js").PlayerTarget;
/** @template Controls */
export class Player<Controls> extends Player_base {
    /**
     * @param {Library<Controls>} library
     * @param {GainNode} node
     * @param {Output} output
     * @param {PlayerOptions} settings
     */
    constructor(library: Library<Controls>, node: GainNode, output: Output, settings: PlayerOptions);
    /** The player's output. */
    node: GainNode;
    /** 'buffers' where no AudioWorklet could be had. */
    mode: "buffers" | "worklet";
    get state(): State;
    /** Seconds into the piece. In a loop it goes round. */
    get position(): number;
    /** Seconds of one pass, with its tail. */
    get duration(): number;
    /** The recent peak of each track, with the option `meter`. */
    get peaks(): number[];
    set volume(volume: number);
    /** Of music and effects together. */
    get volume(): number;
    set musicVolume(volume: number);
    get musicVolume(): number;
    set effectsVolume(volume: number);
    get effectsVolume(): number;
    /**
     * Plays a piece in place of the current one. Without a piece, it goes on from `position`.
     * @param {unknown} [source]
     * @param {PlayOptions} [options]
     */
    play(source?: unknown, options?: PlayOptions): Promise<void>;
    /**
     * Swaps the piece for another at the same position, with no click. A song keeps its row.
     * @param {unknown} source
     * @param {PlayOptions} [options] by default, those of the piece that it replaces
     */
    replace(source: unknown, options?: PlayOptions): Promise<void>;
    /** @param {number} seconds */
    seek(seconds: number): Promise<void>;
    /** @param {Fade} [options] */
    pause(options?: Fade): void;
    /** Stops the music and goes back to its start. Effects play on. @param {Fade} [options] */
    stop(options?: Fade): void;
    /** @param {number} track from 0 */
    mute(track: number, on?: boolean): void;
    /** While any track is soloed, only those are heard. @param {number} track from 0 */
    solo(track: number, on?: boolean): void;
    /**
     * Plays a piece over the music.
     * @param {unknown} source
     * @param {PlayOptions} [options]
     * @returns {Promise<Controls & Effect>}
     */
    playEffect(source: unknown, options?: PlayOptions): Promise<Controls & Effect>;
    /**
     * Plays one note of an instrument. One with a gate is held until it is released.
     * @param {unknown} instrument
     * @param {number} note
     * @param {PlayOptions} [options]
     */
    playNote(instrument: unknown, note: number, options?: PlayOptions): Promise<Controls & Effect>;
    /** Stops the effects that have been played so far. @param {Fade} [options] */
    stopEffects(options?: Fade): void;
    /** Holds the effects that have been played so far. Later ones play. @param {Fade} [options] */
    pauseEffects(options?: Fade): void;
    /** @param {Fade} [options] */
    resumeEffects(options?: Fade): void;
    /** Silences the player at once and frees all that it holds. The context stays open. */
    dispose(): void;
    #private;
}
export type PlayerOptions = {
    /**
     * what `node` is connected to; null for nothing
     */
    destination?: AudioNode | null | undefined;
    /**
     * where dist/worklet.js is served, for a strict CSP
     */
    workletUrl?: string | URL | undefined;
    /**
     * false leaves a suspended context alone
     */
    autoResume?: boolean | undefined;
    /**
     * keep `peaks` up to date
     */
    meter?: boolean | undefined;
};
/**
 * An effect that is playing.
 */
export type Effect = {
    stop: (options?: Fade) => void;
    pause: (options?: Fade) => void;
    resume: (options?: Fade) => void;
    ended: Promise<void>;
};
export type State = "stopped" | "playing" | "paused";
import type { Library } from './cue.js';
import type { PlayOptions } from './cue.js';
import type { Fade } from './cue.js';
import type { Output } from './outputs.js';
export {};
