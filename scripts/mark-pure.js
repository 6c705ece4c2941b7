// A user's bundler keeps every top-level call of a file, and all that it mentions, unless the call is
// marked as pure. Minifying drops such marks, so this puts them on a finished bundle. That is sound
// because the library's top-level code only defines things.

import ts from 'typescript';

/** @param {string} expression */
const pure = (expression) => `/*@__PURE__*/(()=>(${expression}))()`;

/**
 * Whether a bundler can see for itself that it does nothing.
 * @param {ts.Node} node
 * @returns {boolean}
 */
function isInert(node) {
  if (ts.isArrayLiteralExpression(node)) return node.elements.every(isInert);
  if (ts.isPrefixUnaryExpression(node)) return ts.isNumericLiteral(node.operand);
  if (ts.isClassExpression(node))
    return !node.heritageClauses && !/\bstatic\b/.test(node.getText());
  return ts.isLiteralExpression(node) || ts.isFunctionLike(node);
}

/** @type {(binding: ts.BindingName) => string[]} */
const namesIn = (binding) =>
  ts.isIdentifier(binding)
    ? [binding.text]
    : binding.elements.flatMap((element) =>
        ts.isBindingElement(element) ? namesIn(element.name) : [],
      );

/** @param {ts.VariableDeclaration} declaration */
function marked(declaration) {
  const { name, initializer } = declaration;
  if (!initializer || isInert(initializer)) return declaration.getText();
  if (ts.isIdentifier(name)) return `${name.text}=${pure(initializer.getText())}`;
  const names = namesIn(name);
  const all = `values$${names[0]}`;
  const values = pure(`((${name.getText()})=>[${names}])(${initializer.getText()})`);
  return [`${all}=${values}`, ...names.map((one, i) => `${one}=${pure(`${all}[${i}]`)}`)].join();
}

/** @param {string} bundle an ES module from esbuild */
export function markPure(bundle) {
  const file = ts.createSourceFile('bundle.js', bundle, ts.ScriptTarget.Latest, true);
  let result = '';
  let done = 0;
  for (const statement of file.statements) {
    if (ts.isFunctionDeclaration(statement) || ts.isExportDeclaration(statement)) continue;
    if (!ts.isVariableStatement(statement))
      throw new Error(`top-level code may only define things: ${statement.getText().slice(0, 80)}`);
    for (const declaration of statement.declarationList.declarations) {
      const lead = bundle.slice(done, declaration.getStart());
      result += `${lead}${/\w$/.test(lead) ? ' ' : ''}${marked(declaration)}`;
      done = declaration.end;
    }
  }
  return result + bundle.slice(done);
}
