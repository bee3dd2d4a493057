import { isPromise, whenReady } from '../../support/index.ts';
import type { Compiler } from '../compiler/compiler.ts';
import { printedVariables } from '../compiler/printed-variables.ts';
import { type ListNode, lineOf, type Node, type ValueNode } from '../compiler/syntax.ts';
import type { Frame } from '../runtime/frame.ts';
import { toPrintable, warnIfFalse } from '../runtime/php-semantics.ts';
import type { Tag } from './tag.ts';

/** The template's own text, and `{{ … }}`. Nothing depends on what is printed, so a promise is not waited for. */
export const outputTag: Tag<ListNode> = {
  compile: (node, compiler) =>
    node.children
      .map((child) =>
        child.typename === 'TemplateData'
          ? `output.text += ${JSON.stringify((child as ValueNode).value)};`
          : `frame.line = ${lineOf(node)}; output.print(frame, ${printedValue(child, compiler)});`,
      )
      .join('\n'),
};

function printedValue(node: Node, compiler: Compiler): string {
  if (compiler.printedNames) for (const [name, use] of printedVariables(node)) compiler.printedNames.set(name, use);
  const { isPhp, strict } = compiler.compilerOptions;
  const code = compiler.eventualValue(node);
  if (isPhp) return `${compiler.helper(whenReady)}(${code}, ${compiler.helper(toPrintable)})`;
  return strict ? `${compiler.helper(checkPrinted)}(frame, ${code})` : code;
}

function checkPrinted(frame: Frame, value: unknown): unknown {
  const here = isPromise(value) ? frame.fork() : frame;
  return whenReady(value, (ready) => warnIfFalse(here, ready));
}
