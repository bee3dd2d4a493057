import type { Awaitable } from '../../support/index.ts';
import { lineOf, type Node } from '../compiler/syntax.ts';
import { viewReferences } from '../compiler/view-references.ts';
import type { Frame } from '../runtime/frame.ts';
import { renderOrReuse } from '../runtime/pure-views.ts';
import { runConcurrently } from '../runtime/render-generator.ts';
import { isDictionary } from '../runtime/values.ts';
import { findView, requireView } from '../runtime/view-instance.ts';
import type { Tag } from './tag.ts';

interface IncludeNode extends Node {
  readonly template: Node;
  readonly data: Node | undefined;
  readonly ignoreMissing: boolean;
}

/** `{% include name-or-list [with data] [ignore missing] %}`. Its parent never waits for it, nor for its arguments. */
export const includeTag: Tag<IncludeNode> = {
  word: 'include',

  parse(parser, lineno): IncludeNode {
    const skipIgnoreMissing = () =>
      parser.skipSymbol('ignore') && (parser.skipSymbol('missing') || parser.fail('expected "missing" after "ignore"'));

    const template = parser.parseExpression();
    const ignoredEarly = skipIgnoreMissing();
    const data = parser.skipSymbol('with') ? parser.parseExpression() : undefined;
    const ignoreMissing = ignoredEarly || skipIgnoreMissing();
    parser.advanceAfterBlockEnd('include');
    return { typename: 'Include', lineno, template, data, ignoreMissing };
  },

  compile(node, compiler) {
    const references = node.ignoreMissing ? [] : viewReferences(node.template);
    compiler.references.push(...references);
    if (references.length === 0) compiler.namesIfPure = undefined;
    const args = [lineOf(node), compiler.value(node.template), node.ignoreMissing];
    if (node.data) args.push(compiler.value(node.data));
    const code = `${compiler.helper(include)}(frame, ${args.join(', ')})`;
    const mayWait = node.data !== undefined || node.template.typename !== 'Literal';
    const html = mayWait ? `${compiler.helper(runConcurrently)}(frame, ${compiler.body(`return ${code};`)})` : code;
    return `output.append(frame, ${html});`;
  },
};

function include(parent: Frame, line: number, name: unknown, optional: boolean, data?: unknown): Awaitable<string> {
  parent.line = line;
  const instance = optional ? findView(parent, name) : requireView(parent, name);
  if (!instance) return '';

  const frame = parent.enterView(instance);
  if (data) {
    if (!isDictionary(data)) {
      throw parent.error('VIEW_FAILED', '"with" needs a dictionary, such as { title: "Hello" }');
    }
    frame.override(data);
  }
  return renderOrReuse(frame);
}
