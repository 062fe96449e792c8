import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import ts from 'typescript';
import { manifestOf } from './checkout.js';

const HIDDEN = ts.ModifierFlags.Private | ts.ModifierFlags.Protected;

/** The public members that the package declares on a type, such as `audit.list()`, or the words of a union. */
function membersOf(checker, type, depth = 2) {
  if (type.isUnion() && type.types.every((part) => part.isStringLiteral()))
    return depth === 2 ? type.types.map(({ value }) => `'${value}'`) : [];
  if (depth === 0 || !(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection))) return [];
  return type.getProperties().flatMap((member) => {
    const declaration = member.declarations?.[0];
    if (!declaration || ts.getCombinedModifierFlags(declaration) & HIDDEN) return [];
    if (!/^\w+$/.test(member.name) || member.name === 'prototype' || member.name.startsWith('__')) return [];
    const { fileName } = declaration.getSourceFile();
    if (fileName.includes('/node_modules/')) return [];
    const own = checker.getTypeOfSymbol(member);
    if (own.getCallSignatures().length > 0) return [`${member.name}()`];
    // The fields of the API's types are recorded with the routes.
    const inner = fileName.includes('api.generated.') ? [] : membersOf(checker, own, depth - 1);
    return inner.length > 0 ? inner.map((name) => `${member.name}.${name}`) : [member.name];
  });
}

async function namesIn(file) {
  const declarations = file.replace(/\.js$/, '.d.ts');
  const program = ts.createProgram([declarations], {
    module: ts.ModuleKind.NodeNext,
    lib: ['lib.es2023.d.ts'],
    types: [],
  });
  const checker = program.getTypeChecker();
  const values = await import(pathToFileURL(file).href);
  const symbols = checker.getExportsOfModule(
    checker.getSymbolAtLocation(program.getSourceFile(declarations)),
  );
  const types = symbols.flatMap((exported) => {
    const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
    if (!(symbol.flags & ts.SymbolFlags.Type)) return [];
    const statics = exported.name in values ? membersOf(checker, checker.getTypeOfSymbol(symbol)) : [];
    const members = membersOf(checker, checker.getDeclaredTypeOfSymbol(symbol));
    return [[exported.name, [...statics.map((name) => `static ${name}`), ...members].sort()]];
  });
  return { values: Object.keys(values).sort(), types: Object.fromEntries(types) };
}

/** For each entry point of the package, its values, and its types with their members. */
export async function exportsOf(checkout) {
  const entries = {};
  for (const [entry, file] of Object.entries(manifestOf(checkout).exports))
    entries[entry] = file.endsWith('.js') ? await namesIn(join(checkout, file)) : {};
  return entries;
}
