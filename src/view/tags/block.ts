import { type Awaitable, whenReady } from '../../support/index.ts';
import { type ListNode, lineOf, type Node, nameOf } from '../compiler/syntax.ts';
import { TemplateSyntaxError } from '../compiler/template-syntax-error.ts';
import { LazyValue } from '../lazy-value.ts';
import type { AsyncOutputBuffer } from '../runtime/async-output-buffer.ts';
import type { Frame } from '../runtime/frame.ts';
import { type CompiledBody, type RenderGenerator, renderNested } from '../runtime/render-generator.ts';
import { markSafe } from '../runtime/values.ts';
import type { ViewInstance } from '../runtime/view-instance.ts';
import type { Tag } from './tag.ts';

interface BlockNode extends Node {
  readonly name: Node;
  readonly body: ListNode;
}

export const blockTag: Tag<BlockNode> = {
  compile(node, compiler) {
    const name = nameOf(node.name);
    const content = JSON.stringify(node.body, (key, value) =>
      key === 'lineno' || key === 'colno' ? undefined : value,
    );
    const earlier = compiler.blockContents.get(name);
    if (earlier === undefined) {
      compiler.blockContents.set(name, content);
      compiler.blocks.set(name, compiler.body(compiler.statements(node.body)));
    } else if (
      compiler.hasLayout ||
      !compiler.isInside('If') ||
      (content !== earlier && node.body.children.length > 0)
    ) {
      const cure = 'A layout may repeat a block within an "if", empty or with the same content';
      throw new TemplateSyntaxError(`the block "${name}" is defined twice. ${cure}`, lineOf(node));
    }

    const code = `yield* ${compiler.helper(renderBlock)}(frame, output, ${JSON.stringify(name)});`;
    // In a view that extends a layout, the layout decides where the outermost blocks go.
    return compiler.isInside('Block') ? code : `if (!frame.instance.layout) ${code}`;
  },
};

export function callSuper(frame: Frame, line: number): unknown {
  frame.line = line;
  if (frame.superBlock) return frame.superBlock.value();
  throw frame.error('VIEW_NOT_CALLABLE', 'super() works only in a block that a layout also defines');
}

/** `has_block(name)`. The only way to know is to render the block, so its text is kept for the `block` tag. */
export function hasBlock(frame: Frame, name: string): Awaitable<boolean> {
  const { layoutChain, job } = frame;
  const html = renderNested(frame, (nested, output) => renderBlock(nested, output, name));
  layoutChain.previews ??= new Map();
  layoutChain.previews.set(name, { frame: frame.fork(), html });
  return whenReady(html, (text) => !job.stacks.isBlank(text));
}

function* renderBlock(frame: Frame, output: AsyncOutputBuffer, name: string): RenderGenerator {
  const preview = frame.layoutChain.previews?.get(name);
  // A cached fragment must track what the block reads, so it cannot reuse text that was rendered outside it.
  if (preview?.frame.hasSameVariables(frame) && preview.frame.watcher === frame.watcher) {
    return output.append(frame, preview.html);
  }
  const owners = frame.layoutChain.instances.filter(({ program }) => program.blocks.has(name));
  yield* renderFirst(frame, output, name, owners);
}

/** Renders the first owner's version of a block. The others are there for `super()`. */
function* renderFirst(
  frame: Frame,
  output: AsyncOutputBuffer,
  name: string,
  [owner, ...layouts]: ViewInstance[],
): RenderGenerator {
  if (!owner) return;
  const { superBlock } = frame;
  frame.superBlock = layouts.length > 0 ? inheritedBlock(frame.fork(), name, layouts) : undefined;
  const closeBlock = frame.openBlock(owner);
  yield* owner.program.blocks.get(name)?.(frame, output) ?? [];
  closeBlock();
  frame.superBlock = superBlock;
}

function inheritedBlock(start: Frame, name: string, layouts: ViewInstance[]): LazyValue {
  const body: CompiledBody = (frame, output) => renderFirst(frame, output, name, layouts);
  return new LazyValue(() => whenReady(renderNested(start, body), markSafe));
}
