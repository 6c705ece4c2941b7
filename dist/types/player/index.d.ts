export function createPlayer(context: BaseAudioContext, options?: import("./player.js").PlayerOptions): Promise<import("./player.js").Player<import("../core/controls.js").Voice & {
    start(controls?: Record<string, number>): Voice;
}>>;
export function renderBuffer(context: BaseAudioContext, source: import("../api/load.js").Source, options?: import("../core/options.js").Options): Promise<AudioBuffer>;
