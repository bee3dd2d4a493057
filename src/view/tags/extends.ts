import { lineOf, type Node } from '../compiler/syntax.ts';
import { TemplateSyntaxError } from '../compiler/template-syntax-error.ts';
import { viewReferences } from '../compiler/view-references.ts';
import type { Frame } from '../runtime/frame.ts';
import { requireView } from '../runtime/view-instance.ts';
import type { Tag } from './tag.ts';

interface ExtendsNode extends Node {
  readonly template: Node;
}

/** Only chooses the layout, which renders once the rest of the view has run. */
export const extendsTag: Tag<ExtendsNode> = {
  compile(node, compiler) {
    if (compiler.isInside('Block') || compiler.isInside('Macro')) {
      throw new TemplateSyntaxError('"extends" cannot be inside a block or a macro', lineOf(node));
    }
    compiler.hasLayout = true;
    compiler.references.push(...viewReferences(node.template));
    return `${compiler.helper(extend)}(frame, ${lineOf(node)}, ${compiler.value(node.template)});`;
  },
};

function extend(frame: Frame, line: number, name: unknown): void {
  frame.line = line;
  const layout = requireView(frame, name);
  frame.instance.layout = layout;
  frame.layoutChain.instances.push(layout);
}
