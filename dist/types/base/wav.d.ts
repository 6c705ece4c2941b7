/**
 * The bytes of a WAV file. Integer formats clip.
 * @param {{ rate: number, channels: Float32Array[] }} audio what `render` returns
 * @param {{ format?: SampleFormat }} [options]
 */
export function toWav(audio: {
    rate: number;
    channels: Float32Array[];
}, { format }?: {
    format?: SampleFormat;
}): Uint8Array<ArrayBuffer>;
export const SAMPLE_FORMATS: string[];
export class WavEncoder {
    /**
     * @param {{ rate: number, channels: number, frames: number }} shape
     * @param {SampleFormat} format
     */
    constructor({ rate, channels, frames }: {
        rate: number;
        channels: number;
        frames: number;
    }, format: SampleFormat);
    /** How many samples were past full scale, and the largest magnitude among them. */
    clipped: number;
    peak: number;
    /** The byte that makes the data's length even, if it is not. */
    trailer: Uint8Array<ArrayBuffer>;
    header: Uint8Array<ArrayBuffer>;
    /**
     * @param {Float32Array[]} channels
     * @param {number} frames
     * @returns {Uint8Array<ArrayBuffer>} valid until the next call
     */
    encode(channels: Float32Array[], frames: number): Uint8Array<ArrayBuffer>;
    #private;
}
export type SampleFormat = "u8" | "s16" | "f32";
