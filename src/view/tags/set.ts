import type { Awaitable } from '../../support/index.ts';
import { type Node, nameOf } from '../compiler/syntax.ts';
import { AsyncOutputBuffer } from '../runtime/async-output-buffer.ts';
import type { Frame } from '../runtime/frame.ts';
import type { CompiledBody, RenderGenerator } from '../runtime/render-generator.ts';
import { BRANCH_TAGS } from './control-flow-tags.ts';
import type { Tag } from './tag.ts';

interface SetNode extends Node {
  readonly targets: readonly Node[];
  /** Null in the block form, which has a `body` instead. */
  readonly value: Node | null;
  readonly body: Node;
}

interface CaptureNode extends Node {
  readonly body: Node;
}

export const setTag: Tag<SetNode> = {
  compile(node, compiler) {
    // In a loop or a body, `set` can empty an outer variable, and so uncover another of that name.
    if (!compiler.enclosingTags().every((typename) => BRANCH_TAGS.includes(typename))) compiler.namesIfPure = undefined;
    return `held = ${compiler.value(node.value ?? node.body)};
    ${node.targets.map((target) => `frame.set(${JSON.stringify(nameOf(target))}, held);`).join('\n')}`;
  },
};

/** The body of a `set` or `filter` tag, as a value. As in Nunjucks, that is a plain string and not markup. */
export const captureTag: Tag<CaptureNode> = {
  compile: (node, compiler) =>
    `(yield* ${compiler.helper(capture)}(frame, ${compiler.body(compiler.statements(node.body))}))`,
};

function* capture(frame: Frame, body: CompiledBody): RenderGenerator<Awaitable<string>> {
  const output = new AsyncOutputBuffer();
  yield* body(frame, output);
  return output.finish();
}
