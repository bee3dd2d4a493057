import type { Page } from '../facade/index.ts';
import type { Composed, Data, Scope, View } from '../view/index.ts';
import type { Binding } from './bindings.ts';
import { rememberWork } from './cacheable.ts';
import { type Cacheable, Composer, type ComposerContext } from './composer.ts';
import { VIEW, watch } from './inputs.ts';
import { membersOf } from './members.ts';
import { ComposerCache, composerTag, type ThemeCache } from './theme-cache.ts';
import type { Visit } from './visit.ts';

/** One view about to render. */
export interface Occasion {
  page: Page;
  request: Visit;
  cache: ThemeCache;
  view: View;
  scope: Scope;
  post: unknown;
}

/** Runs a view's composers side by side, and merges their data, weakest first. */
export async function compose(bindings: Binding[], occasion: Occasion): Promise<Composed> {
  const results = await Promise.all(bindings.map((binding) => run(binding, occasion)));
  return {
    defaults: Object.assign({}, ...results.map((result) => result.defaults)),
    overrides: Object.assign({}, ...results.map((result) => result.overrides)),
  };
}

async function run(binding: Binding, occasion: Occasion): Promise<Composed> {
  const { cache: option } = binding.composer;
  if (option === false) occasion.page.keepPrivate();
  try {
    const composer = instantiate(binding, occasion);
    const data = await (option
      ? cachedWith(binding, occasion, composer, option === true ? {} : option)
      : composer.with());
    const overrides = composer.override === Composer.prototype.override ? {} : await composer.override();
    return { defaults: { ...membersOf(composer), ...asData(data, 'with') }, overrides: asData(overrides, 'override') };
  } catch (cause) {
    throw new Error(`The composer ${binding.name} failed: ${cause instanceof Error ? cause.message : cause}`, {
      cause,
    });
  }
}

function instantiate(
  { name, composer }: Binding,
  occasion: Occasion,
  onRead: (input: string) => void = () => {},
): Composer {
  const { page, request, cache, view, scope, post } = occasion;
  const context: ComposerContext = {
    wp: page.facade(post),
    request,
    get data() {
      return watch(scope, onRead);
    },
    get view() {
      onRead(VIEW);
      return view;
    },
    get cache() {
      return new ComposerCache(cache, page, name);
    },
  };
  return new composer(context);
}

async function cachedWith(
  binding: Binding,
  occasion: Occasion,
  composer: Composer,
  options: Cacheable,
): Promise<unknown> {
  const compute = <T>(option: T | ((composer: Composer) => unknown)) =>
    typeof option === 'function' ? (option as (composer: Composer) => unknown).call(composer, composer) : option;
  const [key, tags] = await Promise.all([compute(options.key), compute(options.tags ?? [])]);
  const owner = composerTag(binding.name);
  const inputs = new Set<string>();
  return rememberWork({
    ...occasion,
    owner,
    key: key === undefined ? undefined : String(key),
    ttl: options.ttl,
    tags: [owner, ...[tags].flat().map(String)],
    view: occasion.view.name,
    inputs,
    // A composer of its own: all that it reads, in its fields too, is the entry's, and a hit changes nothing else.
    build: async () => asData(await instantiate(binding, occasion, (input) => inputs.add(input)).with(), 'with'),
  });
}

function asData(value: unknown, method: string): Data {
  if (value === undefined || value === null) return {};
  if (typeof value === 'object' && !Array.isArray(value)) return value as Data;
  throw new TypeError(`${method}() must return an object of variables, such as { title: … }.`);
}
