/**
 * @param {Uint8Array} bytes
 * @param {{ def?: string, variant?: string, set?: Record<string, number | number[]> }} choices
 */
export function openPatch(bytes: Uint8Array, { def: name, variant, set }: {
    def?: string;
    variant?: string;
    set?: Record<string, number | number[]>;
}): Promise<{
    units: UnitRecord[];
    controls: number[];
    buffers: Map<number, import("../buffers.js").StoredBuffer>;
    slotOf: (control?: string) => number;
}>;
export type UnitRecord = {
    name: string;
    rate: number;
    special: number;
    /**
     * a constant, or a unit's number and that of its output
     */
    inputs: (number | number[])[];
    outputs: number;
};
export type Patch = Awaited<ReturnType<typeof openPatch>>;
