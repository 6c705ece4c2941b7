/** Returns a function that runs work after all that it was given before, whether that failed or not. */
export function takingTurns(): (work: () => T | Promise<T>) => Promise<T>;
