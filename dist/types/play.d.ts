export function createPlayer(context: BaseAudioContext, options?: import("./player/player.js").PlayerOptions): Promise<import("./player/player.js").Player<import("./voice.js").Voice & {
    start(controls?: Record<string, number>): Voice;
}>>;
export function renderBuffer(context: BaseAudioContext, source: import("./load.js").Source, options?: import("./options.js").Options): Promise<AudioBuffer>;
