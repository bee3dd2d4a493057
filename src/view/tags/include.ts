import type { Awaitable } from '../awaitable.ts';
import { lineOf, type Node } from '../compiler/syntax.ts';
import type { Data } from '../host.ts';
import { isMarkup } from '../markup.ts';
import type { Frame } from '../runtime/frame.ts';
import { renderPage } from '../runtime/page.ts';
import { findView, requireView } from '../runtime/rendering.ts';
import { run, type Steps } from '../runtime/run.ts';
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
    const args = [lineOf(node), compiler.value(node.template), node.ignoreMissing];
    if (node.data) args.push(compiler.value(node.data));
    const code = `${compiler.helper(include)}(frame, ${args.join(', ')})`;
    const mayWait = node.data !== undefined || node.template.typename !== 'Literal';
    const html = mayWait ? `${compiler.helper(runAside)}(frame, ${compiler.body(`return ${code};`)})` : code;
    return `output.append(frame, ${html});`;
  },
};

function runAside(parent: Frame, steps: (frame: Frame) => Steps<Awaitable<string>>): Awaitable<string> {
  const frame = parent.fork();
  return run(frame, steps(frame));
}

function include(parent: Frame, line: number, name: unknown, optional: boolean, data?: unknown): Awaitable<string> {
  parent.line = line;
  const rendering = optional ? findView(parent, name) : requireView(parent, name);
  if (!rendering) return '';

  const frame = parent.enterView(rendering);
  if (data) {
    if (typeof data !== 'object' || Array.isArray(data) || isMarkup(data)) {
      throw parent.error('VIEW_FAILED', '"with" needs a dictionary, such as { title: "Hello" }');
    }
    frame.override(data as Data);
  }
  return renderPage(frame);
}
