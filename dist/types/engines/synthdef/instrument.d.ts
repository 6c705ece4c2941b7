/**
 * The controls of an instrument's def with their defaults, or with its variant's values, and the
 * names that its `def` and `variant` can have. An array control's value is a list.
 * @param {SynthdefInstrument} instrument
 */
export function synthdefControls(instrument: SynthdefInstrument): Promise<{
    def: string;
    controls: Record<string, number | number[]>;
    defs: string[];
    variants: string[];
}>;
/**
 * Makes a song's instrument, or a track's effect, from the bytes of a .scsyndef file.
 * @param {Uint8Array | ArrayBuffer} bytes
 * @param {Omit<SynthdefInstrument, 'engine' | 'data'>
 *   & Pick<import('../../core/options.js').Options, 'buffer'>} [choices]
 */
export function synthdefInstrument(bytes: Uint8Array | ArrayBuffer, { buffer, ...choices }?: Omit<SynthdefInstrument, "engine" | "data"> & Pick<import("../../core/options.js").Options, "buffer">): Promise<SynthdefInstrument>;
export function usualUnit(name: string): "midi" | "hz";
/** @type {import('../../song/instruments.js').InstrumentType} */
export const instrumentType: import("../../song/instruments.js").InstrumentType;
export type SynthdefInstrument = {
    engine: "synthdef";
    /**
     * the .scsyndef file, in base64
     */
    data: string;
    /**
     * which def of the file; the default is the first
     */
    def?: string | undefined;
    variant?: string | undefined;
    /**
     * values of controls
     */
    set?: Record<string, number | number[]> | undefined;
    /**
     * the control that takes a note's pitch; by default `freq`, `note` or `hz`
     */
    pitch?: string | undefined;
    /**
     * of that control; by default 'midi' if its name has
     * "note" in it, and otherwise 'hz'
     */
    pitchUnit?: "midi" | "hz" | "ratio" | undefined;
    /**
     * the control that a note's volume scales, in place of the output
     */
    volume?: string | undefined;
};
