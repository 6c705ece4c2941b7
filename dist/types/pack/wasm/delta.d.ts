export function makeDelta(base: Uint8Array, file: Uint8Array): Uint8Array;
export function applyDelta(base: Uint8Array, delta: Uint8Array): Uint8Array;
