// The names under which a packed module exports the indices of its pieces.

/**
 * For each piece that has a name, an identifier in ASCII that is like it and like no other.
 * @param {(string | undefined)[]} names
 * @param {string} functionName
 */
export function exportedNames(names, functionName) {
  const taken = new Set([functionName, 'default', 'then']);
  return names.map((name, index) => {
    if (name === undefined) return undefined;
    let identifier = name.replace(/[^\w$]+/g, '_').replace(/^(?=\d|$)/, '_');
    while (taken.has(identifier)) identifier += `_${index}`;
    taken.add(identifier);
    return identifier;
  });
}

/**
 * The variables are named after the function, so that none hides a global from the player.
 * @param {(string | undefined)[]} identifiers
 * @param {string} functionName
 */
export function exportStatements(identifiers, functionName) {
  const named = [...identifiers.entries()].filter(([, identifier]) => identifier);
  if (!named.length) return '';
  const variables = named.map(([index]) => `${functionName}$${index}=${index}`);
  const exported = named.map(([index, identifier]) => `${functionName}$${index} as ${identifier}`);
  return `const ${variables};export{${exported}};`;
}
