/**
 * @param {AudioNode} node where the sound goes
 * @param {Runtime} runtime
 * @param {string | URL} [url]
 * @returns {Promise<Output>}
 */
export function openWorklet(node: AudioNode, runtime: Runtime, url?: string | URL): Promise<Output>;
/**
 * Mixes on the main thread, a little ahead, into buffers that are played end to end.
 * @param {AudioNode} node
 * @param {Runtime} runtime
 * @returns {Promise<Output>}
 */
export function openBuffers(node: AudioNode, runtime: Runtime): Promise<Output>;
export function isOffline(context: BaseAudioContext): context is OfflineAudioContext;
export type Output = {
    mode: "worklet" | "buffers";
    /**
     * without an order, it shuts down. It may return a promise
     * for the order's arrival.
     */
    post: (order?: Order) => unknown;
    onReport?: ((report: Report) => void) | undefined;
    /**
     * nothing more will play
     */
    onFailure?: ((error: {
        message: string;
    }) => void) | undefined;
};
import type { Runtime } from '../core/runtime.js';
import type { Order } from './deck.js';
import type { Report } from './deck.js';
