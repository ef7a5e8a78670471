// What each entry point exports, when it runs and in its type declarations.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { root } from '../build/project.js';

/** @returns {{ subpath: string, file: string }[]} */
function entryPoints() {
  const manifest = /** @type {{ exports: Record<string, string> }} */ (
    JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'))
  );
  return Object.entries(manifest.exports)
    .filter(([, file]) => file.endsWith('.js'))
    .map(([path, file]) => ({ subpath: `hagane${path.slice(1)}`, file: join(root, file) }));
}

export async function describeExports() {
  const lines = [];
  for (const { subpath } of entryPoints()) {
    for (const [name, value] of Object.entries(await import(subpath)))
      lines.push(`${subpath} ${name}: ${typeof value}`);
  }
  return lines;
}

const printer = ts.createPrinter({ removeComments: true });

/** @param {ts.Node} node */
function print(node) {
  const text = printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile());
  // Where a type lives is no part of the API.
  return text.replace(/\b(export|declare) |import\("\.[^"]*"\)\./g, '').replace(/\s+/g, ' ');
}

/** @param {ts.ClassElement | ts.TypeElement} member */
function isPublic(member) {
  const isHidden =
    ts.getCombinedModifierFlags(member) & ts.ModifierFlags.NonPublicAccessibilityModifier;
  return !isHidden && !(member.name && ts.isPrivateIdentifier(member.name));
}

/**
 * Every line stands alone, so that sorted lines make a readable difference. A type that an export
 * only mentions is part of the API too.
 */
export function describeTypes() {
  const entries = entryPoints().map((it) => ({ ...it, file: it.file.replace(/\.js$/, '.d.ts') }));
  const options = { module: ts.ModuleKind.NodeNext, noLib: true, types: [] };
  const program = ts.createProgram(
    entries.map(({ file }) => file),
    options,
  );
  const checker = program.getTypeChecker();
  const dist = join(root, 'dist').replaceAll('\\', '/');
  /** @type {string[]} */
  const lines = [];
  const seen = new Set();

  /** @param {ts.Symbol} symbol */
  const resolve = (symbol) =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;

  /** @param {ts.Node} node */
  function followNames(node) {
    const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
    if (symbol) resolve(symbol).declarations?.forEach(addDeclaration);
    ts.forEachChild(node, followNames);
  }

  /** @param {ts.Declaration} node */
  function addDeclaration(node) {
    const isTopLevel =
      ts.isVariableDeclaration(node) || (node.parent && ts.isSourceFile(node.parent));
    if (!isTopLevel || seen.has(node) || !node.getSourceFile().fileName.startsWith(dist)) return;
    seen.add(node);
    if (!ts.isClassDeclaration(node) && !ts.isInterfaceDeclaration(node)) {
      lines.push(`${ts.isVariableDeclaration(node) ? 'const ' : ''}${print(node)}`);
      followNames(node);
      return;
    }
    const abstract =
      ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Abstract ? ' abstract' : '';
    const owner = `${ts.isClassDeclaration(node) ? 'class' : 'interface'} ${String(node.name?.text)}`;
    const [generics, bases] = [[...(node.typeParameters ?? [])], [...(node.heritageClauses ?? [])]];
    const parameters = generics.length > 0 ? `<${generics.map(print).join(', ')}>` : '';
    const members = [...node.members].filter(isPublic);
    lines.push(owner + parameters + bases.map(print).join('') + abstract);
    lines.push(...members.map((member) => `${owner} { ${print(member)} }`));
    [...generics, ...bases, ...members].forEach(followNames);
  }

  /**
   * @param {ts.Symbol} module
   * @param {string} prefix
   */
  function addExports(module, prefix) {
    for (const exported of checker.getExportsOfModule(module)) {
      const symbol = resolve(exported);
      const renamed = symbol.name === exported.name ? '' : ` = ${symbol.name}`;
      if (symbol.flags & ts.SymbolFlags.ValueModule)
        addExports(symbol, `${prefix}${exported.name}.`);
      else lines.push(prefix + exported.name + renamed);
      symbol.declarations?.forEach(addDeclaration);
    }
  }

  for (const { subpath, file } of entries) {
    const source = program.getSourceFile(file);
    const module = source && checker.getSymbolAtLocation(source);
    if (!module) throw new Error(`${subpath} has no type declarations`);
    addExports(module, `export ${subpath} `);
  }
  return lines;
}
