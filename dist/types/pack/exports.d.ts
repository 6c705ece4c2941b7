/**
 * For each piece that has a name, an identifier in ASCII that is like it and like no other.
 * @param {(string | undefined)[]} names
 * @param {string} functionName
 */
export function exportedNames(names: (string | undefined)[], functionName: string): (string | undefined)[];
/**
 * The variables are named after the function, so that none hides a global from the player.
 * @param {(string | undefined)[]} identifiers
 * @param {string} functionName
 */
export function exportStatements(identifiers: (string | undefined)[], functionName: string): string;
