import type { Awaitable } from '../../support/index.ts';
import { type ArgumentsNode, argumentList, tagWithBody } from '../compiler/arguments.ts';
import { lineOf } from '../compiler/syntax.ts';
import type { Data } from '../environment.ts';
import type { Frame } from '../runtime/frame.ts';
import { type CompiledBody, renderBody } from '../runtime/render-generator.ts';
import { unwrapMarkup } from '../runtime/values.ts';
import type { Tag } from './tag.ts';

/** `{% cache ["key"] [, ttl=60, tags=["a"]] %}…{% endcache %}`. The `ViewEnvironment` does the caching. */
export const cacheTag: Tag<ArgumentsNode> = {
  ...tagWithBody('cache', 'Cache'),

  compile(node, compiler) {
    const args = argumentList(node.args, compiler);
    const body = compiler.body(compiler.statements(node.body));
    return `output.append(frame, ${compiler.helper(renderFragment)}(frame, ${lineOf(node)}, ${body}, ${args}));`;
  },
};

function renderFragment(parent: Frame, line: number, body: CompiledBody, args: unknown[]): Awaitable<string> {
  parent.line = line;
  const outer = parent.fork();
  const { environment } = parent.job;
  if (!environment.fragment) return renderBody(outer.enterNested(outer), body);

  const optionObjects = args
    .map(unwrapMarkup)
    .map((argument) => (typeof argument === 'object' ? argument : { key: argument }));
  return environment.fragment({
    // The body's name distinguishes two tags on one line.
    id: `${parent.instance.template.view.name}:${line}:${body.name}`,
    options: Object.assign({}, ...optionObjects) as Data,
    scope: outer,
    render(onRead) {
      const frame = outer.enterNested(outer);
      frame.watcher = (name, value) => {
        onRead(name, value !== undefined && value === outer.peek(name));
        outer.watcher?.(name, value);
      };
      return renderBody(frame, body);
    },
  });
}
