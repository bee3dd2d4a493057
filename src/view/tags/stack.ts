import { type Awaitable, whenReady } from '../../support/index.ts';
import { type ArgumentsNode, tagWithArguments, tagWithBody } from '../compiler/arguments.ts';
import type { Compiler } from '../compiler/compiler.ts';
import { lineOf, nameOf } from '../compiler/syntax.ts';
import { TemplateSyntaxError } from '../compiler/template-syntax-error.ts';
import type { Frame } from '../runtime/frame.ts';
import { type CompiledBody, renderNested } from '../runtime/render-generator.ts';
import { requireName } from '../runtime/values.ts';
import type { Tag } from './tag.ts';

/** `{% stack name %}` */
export const stackTag: Tag<ArgumentsNode> = {
  ...tagWithArguments('stack', 'Stack'),

  compile: (node, compiler) =>
    `output.append(frame, ${compiler.helper(placeStack)}(frame, ${stackName('stack', node, compiler)}));`,
};

/** `{% push name [, once=true-or-id] %}…{% endpush %}` */
export const pushTag = pushingTag('push', 'Push');

export const prependTag = pushingTag('prepend', 'Prepend');

/** `{% once [id] %}…{% endonce %}` */
export const onceTag: Tag<ArgumentsNode> = {
  ...tagWithBody('once', 'Once'),

  compile(node, compiler) {
    const [id, ...extra] = node.args.positional;
    if (extra.length > 0 || node.args.keywords.children.length > 0) {
      throw new TemplateSyntaxError('"once" takes an id, or nothing', lineOf(node));
    }
    const body = compiler.body(compiler.statements(node.body));
    return `output.append(frame, ${compiler.helper(renderOnce)}(frame, ${body}, ${id ? compiler.value(id) : true}));`;
  },
};

function pushingTag(word: 'push' | 'prepend', typename: string): Tag<ArgumentsNode> {
  return {
    ...tagWithBody(word, typename),

    compile(node, compiler) {
      const name = stackName(word, node, compiler, 'once');
      const once = node.args.keywords.children.at(-1);
      const body = compiler.body(compiler.statements(node.body));
      const args = `frame, ${body}, "${word}", ${name}, ${once ? compiler.value(once.value) : false}`;
      return `output.append(frame, ${compiler.helper(push)}(${args}));`;
    },
  };
}

function stackName(word: string, node: ArgumentsNode, compiler: Compiler, option?: string): string {
  const [name, ...extra] = node.args.positional;
  if (!name || extra.length > 0) throw new TemplateSyntaxError(`"${word}" takes the name of one stack`, lineOf(node));
  const unknown = node.args.keywords.children.map(({ key }) => nameOf(key)).find((key) => key !== option);
  if (unknown) throw new TemplateSyntaxError(`"${word}" has no option "${unknown}"`, lineOf(node));
  return `${compiler.helper(requireName)}(frame, "stack", ${compiler.value(name)})`;
}

function placeStack(frame: Frame, name: string): string {
  return frame.job.stacks.write({ kind: 'stack', name });
}

function push(
  frame: Frame,
  body: CompiledBody,
  kind: 'push' | 'prepend',
  name: string,
  once: unknown,
): Awaitable<string> {
  const { stacks } = frame.job;
  const pushed = whenReady(renderNested(frame, body), (html) => stacks.write({ kind, name, html }));
  return once ? onlyOnce(frame, body, once, pushed) : pushed;
}

function renderOnce(frame: Frame, body: CompiledBody, id: unknown): Awaitable<string> {
  const rendered = renderNested(frame, body);
  return id ? onlyOnce(frame, body, id, rendered) : rendered;
}

/** The body must run each time, because the first use in document order is known only when the text is complete. */
function onlyOnce(frame: Frame, body: CompiledBody, idOrTrue: unknown, rendered: Awaitable<string>): Awaitable<string> {
  const { stacks } = frame.job;
  const id = idOrTrue === true ? `tag ${frame.instance.template.view.name} ${body.name}` : `id ${idOrTrue}`;
  return whenReady(rendered, (html) => stacks.write({ kind: 'once', id, html }));
}
