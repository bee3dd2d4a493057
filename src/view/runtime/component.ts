import { type Awaitable, isPromise, whenReady } from '../../support/index.ts';
import { AttributeBag, mergeAttributeValues } from '../attribute-bag.ts';
import type { Data } from '../environment.ts';
import { markup } from '../markup.ts';
import { componentViews } from '../names.ts';
import type { Frame } from './frame.ts';
import { renderWithLayouts } from './layouts.ts';
import { type CompiledBody, type RenderGenerator, renderNested } from './render-generator.ts';
import { isDictionary, requireName, resolveLazyValues } from './values.ts';
import { requireView } from './view-instance.ts';

export type Slots = { readonly name: string; html: string }[];

/** Renders the slots in the caller's scope, and then the component's view with them. */
export function* renderComponent(
  caller: Frame,
  line: number,
  body: CompiledBody,
  [subject, ...sources]: unknown[],
): RenderGenerator<Awaitable<string>> {
  caller.line = line;
  const names = [subject].flat().map((name) => requireName(caller, 'component', name));
  const instance = requireView(caller, names.flatMap(componentViews));

  const resolving = resolveLazyValues(mergeArguments(caller, sources));
  const { slot = '', ...passed } = isPromise(resolving) ? ((yield resolving) as Data) : resolving;
  const isProp = ([name]: [string, unknown]) => instance.program.props.has(name);
  const props = Object.fromEntries(Object.entries(passed).filter(isProp));
  const attributes = new AttributeBag(Object.entries(passed).filter((entry) => !isProp(entry)));

  const named: Slots = [];
  const slotHtml = renderNested(caller, body, named);
  const html = isPromise(slotHtml) ? ((yield slotHtml) as string) : slotHtml;
  const { slots, pushes } = slotVariables(caller, [{ name: 'slot', html }, ...named]);

  instance.passed = passed;
  const frame = caller.enterComponent(instance, { ...props, ...slots, slot: slots.slot || slot, attributes });
  return whenReady(renderWithLayouts(frame), (text) => pushes + text);
}

/** All the arguments as one dictionary. An `AttributeBag` may be passed by position, or as `attributes=`. */
function mergeArguments(caller: Frame, sources: unknown[]): Data {
  const dictionaries = (source: unknown): (Data | AttributeBag)[] => {
    if (!source) return [];
    if (source instanceof AttributeBag) return [source];
    if (!isDictionary(source)) {
      throw caller.error('VIEW_FAILED', 'after its name a component takes key=value, or a dictionary of attributes');
    }
    const { attributes, ...others } = source;
    return [...dictionaries(attributes), others];
  };
  return Object.fromEntries(mergeAttributeValues(sources.flatMap(dictionaries)));
}

/** A blank slot becomes the empty string so that it is falsy. Its stack pushes are therefore returned separately. */
function slotVariables(caller: Frame, filled: Slots): { slots: Data; pushes: string } {
  const { stacks } = caller.job;
  let pushes = '';
  const entries = filled.map(({ name, html }) => {
    if (!stacks.isBlank(html)) return [name, markup(html.trim())];
    pushes += stacks.pushesIn(html);
    return [name, ''];
  });
  return { slots: Object.fromEntries(entries), pushes };
}
