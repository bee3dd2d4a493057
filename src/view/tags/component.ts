import { type Awaitable, whenReady } from '../../support/index.ts';
import { type ArgumentsNode, argumentList, tagWithArguments, tagWithBody } from '../compiler/arguments.ts';
import { lineOf, type Node, nameOf } from '../compiler/syntax.ts';
import { TemplateSyntaxError } from '../compiler/template-syntax-error.ts';
import { viewReferences } from '../compiler/view-references.ts';
import { componentViews } from '../names.ts';
import { renderComponent, type Slots } from '../runtime/component.ts';
import type { Frame } from '../runtime/frame.ts';
import { type CompiledBody, renderNested, runConcurrently } from '../runtime/render-generator.ts';
import { requireName } from '../runtime/values.ts';
import { VARIABLE_NOT_FOUND } from '../runtime/variables.ts';
import { CONTROL_FLOW_TAGS } from './control-flow-tags.ts';
import type { Tag } from './tag.ts';

/** `{% component name [, dictionary] [, key=value] %}…{% endcomponent %}`. Its parent never waits for it. */
export const componentTag: Tag<ArgumentsNode> = {
  ...tagWithBody('component', 'Component'),

  compile(node, compiler) {
    const [name] = node.args.positional;
    if (!name) throw new TemplateSyntaxError('"component" needs a name, such as "alert"', lineOf(node));
    compiler.references.push(...viewReferences(name, componentViews));

    const body = compiler.body(compiler.statements(node.body));
    const args = `frame, ${lineOf(node)}, ${body}, ${argumentList(node.args, compiler)}`;
    const steps = compiler.body(`return yield* ${compiler.helper(renderComponent)}(${args});`);
    return `output.append(frame, ${compiler.helper(runConcurrently)}(frame, ${steps}));`;
  },
};

/** `{% slot name %}…{% endslot %}`. The enclosing component's body gets the list of slots as its `argument`. */
export const slotTag: Tag<ArgumentsNode> = {
  ...tagWithBody('slot', 'Slot'),

  compile(node, compiler) {
    const [name, ...extra] = node.args.positional;
    if (!name || extra.length > 0 || node.args.keywords.children.length > 0) {
      throw new TemplateSyntaxError('"slot" takes one name, such as "title"', lineOf(node));
    }
    if (compiler.enclosingTags().findLast((typename) => !CONTROL_FLOW_TAGS.includes(typename)) !== 'Component') {
      throw new TemplateSyntaxError('"slot" must be in a "component", or in a condition or loop there', lineOf(node));
    }
    const body = compiler.body(compiler.statements(node.body));
    return `output.append(frame, ${compiler.helper(fillSlot)}(frame, argument, ${compiler.value(name)}, ${body}));`;
  },
};

/** `{% props type="info", message %}`. It runs after the view's composers, so their data wins over its defaults. */
export const propsTag: Tag<ArgumentsNode> = {
  ...tagWithArguments('props', 'Props'),

  compile(node, compiler) {
    if (compiler.enclosingTags().length > 0)
      throw new TemplateSyntaxError('"props" cannot be inside another tag', lineOf(node));
    const declare = (key: Node, fallback: string) => {
      const name = nameOf(key);
      if (name === 'slot' || name === 'attributes') {
        throw new TemplateSyntaxError(`every component has "${name}", so it cannot be a prop`, lineOf(key));
      }
      compiler.props.add(name);
      const quoted = JSON.stringify(name);
      return `if (${compiler.helper(isUnset)}(frame, ${quoted})) frame.set(${quoted}, ${fallback});`;
    };
    return [
      ...node.args.positional.map((key) => declare(key, 'undefined')),
      ...node.args.keywords.children.map(({ key, value }) => declare(key, compiler.value(value))),
    ].join('\n');
  },
};

function isUnset(frame: Frame, name: string): boolean {
  frame.watcher?.(name, frame.peek(name));
  const value = frame.find(name);
  return value === VARIABLE_NOT_FOUND || value === undefined;
}

/** Prints nothing, but makes the component's body wait until the slot has rendered. */
function fillSlot(frame: Frame, slots: Slots, name: unknown, body: CompiledBody): Awaitable<string> {
  const slot = { name: requireName(frame, 'slot', name), html: '' };
  if (slot.name === 'attributes') throw frame.error('VIEW_FAILED', 'a slot cannot be called "attributes"');
  slots.push(slot);
  return whenReady(renderNested(frame, body), (html) => {
    slot.html = html;
    return '';
  });
}
