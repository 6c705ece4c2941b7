/** The songs of examples/songs, which scripts/bundle-tracker.js puts in. */
declare const EXAMPLE_SONGS: { title: string; engines: string[]; song: string }[];
