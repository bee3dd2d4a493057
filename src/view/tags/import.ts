import { type Awaitable, whenReady } from '../../support/index.ts';
import type { Compiler } from '../compiler/compiler.ts';
import { type ListNode, lineOf, type Node, nameOf, type PairNode } from '../compiler/syntax.ts';
import { viewReferences } from '../compiler/view-references.ts';
import type { Data } from '../environment.ts';
import type { Frame } from '../runtime/frame.ts';
import { renderWithLayouts } from '../runtime/layouts.ts';
import { VARIABLE_NOT_FOUND } from '../runtime/variables.ts';
import { requireView } from '../runtime/view-instance.ts';
import type { Tag } from './tag.ts';

interface ModuleNode extends Node {
  readonly template: Node;
  readonly withContext: boolean | null;
}

export const importTag: Tag<ModuleNode & { readonly target: Node }> = {
  compile: (node, compiler) => `frame.define(${JSON.stringify(nameOf(node.target))}, ${exportsOf(node, compiler)});`,
};

export const fromImportTag: Tag<ModuleNode & { readonly names: ListNode }> = {
  compile(node, compiler) {
    const aliases = node.names.children.map((name) =>
      (name.typename === 'Pair' ? [(name as PairNode).key, (name as PairNode).value] : [name, name]).map(nameOf),
    );
    return `${compiler.helper(defineImports)}(frame, ${exportsOf(node, compiler)}, ${compiler.helper(aliases)});`;
  },
};

function exportsOf(node: ModuleNode, compiler: Compiler): string {
  compiler.references.push(...viewReferences(node.template));
  const args = `frame, ${lineOf(node)}, ${compiler.value(node.template)}, ${node.withContext === true}`;
  return compiler.wait(`${compiler.helper(importView)}(${args})`, node);
}

/** Runs a view for the macros and variables that it defines. Names that start with an underscore are private. */
function importView(importer: Frame, line: number, name: unknown, withContext: boolean): Awaitable<Data> {
  importer.line = line;
  const instance = requireView(importer, name);
  const frame = withContext ? importer.enterView(instance) : importer.enterIsolatedView(instance);
  const defined = new Set<string>();
  frame.layoutChain.exports = defined;

  return whenReady(renderWithLayouts(frame), () => {
    const exports: Data = {};
    for (const name of defined) {
      const value = frame.findInContext(name);
      if (value !== VARIABLE_NOT_FOUND && !name.startsWith('_')) exports[name] = value;
    }
    return exports;
  });
}

function defineImports(frame: Frame, exports: Data, aliases: readonly [name: string, alias: string][]): void {
  for (const [name, alias] of aliases) {
    if (!Object.hasOwn(exports, name)) {
      throw frame.error('VIEW_FAILED', `cannot import "${name}", which that view does not define`);
    }
    frame.define(alias, exports[name]);
  }
}
