// What scripts/bundle-tracker.js gives the code.

/** A function whose body is the whole bundle, from which its workers are made. */
declare const wholeScript: () => void;

/** web/styles/player.css */
declare const PLAYER_STYLE: string;
