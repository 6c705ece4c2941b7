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
 * @param {Pick<SynthdefInstrument, 'def' | 'variant' | 'set'>} [choices]
 */
export function synthdefInstrument(bytes: Uint8Array | ArrayBuffer, choices?: Pick<SynthdefInstrument, "def" | "variant" | "set">): Promise<SynthdefInstrument>;
/** @type {import('../song/instruments.js').InstrumentEngine} */
export const synthdefEngine: import("../song/instruments.js").InstrumentEngine;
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
};
