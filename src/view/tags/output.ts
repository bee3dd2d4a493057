import { type ListNode, lineOf, type ValueNode } from '../compiler/syntax.ts';
import type { Tag } from './tag.ts';

/** The template's own text, and `{{ … }}`. Nothing depends on what is printed, so a promise is not waited for. */
export const outputTag: Tag<ListNode> = {
  compile: (node, compiler) =>
    node.children
      .map((child) =>
        child.typename === 'TemplateData'
          ? `output.text += ${JSON.stringify((child as ValueNode).value)};`
          : `frame.line = ${lineOf(node)}; output.print(frame, ${compiler.eventualValue(child)});`,
      )
      .join('\n'),
};
