import { type Awaitable, allReady, isPromise, messageOf, whenReady } from '../support/index.ts';
import type { Composed, Data, Scope, View } from '../view/index.ts';
import type { Binding } from './bindings.ts';
import { rememberWork, toKey } from './cacheable.ts';
import type { Cacheable, Composer, ComposerContext } from './composer.ts';
import { membersOf } from './public-members.ts';
import type { Stage } from './render-context.ts';
import { ComposerCache, composerTag } from './theme-cache.ts';
import { VIEW, watch } from './watch-inputs.ts';

/** One view about to render. */
interface Occasion {
  stage: Stage;
  view: View;
  scope: Scope;
  post: unknown;
}

/** Runs a view's composers side by side, and merges their data, weakest first. */
export function compose(bindings: Binding[], occasion: Occasion): Awaitable<Composed> {
  const results = bindings.map((binding) => run(binding, occasion));
  const merge = (all: Composed[]) => ({
    defaults: Object.assign({}, ...all.map((result) => result.defaults)),
    overrides: Object.assign({}, ...all.map((result) => result.overrides)),
  });
  return whenReady(allReady(results), merge);
}

/** A failure is always a rejection, so that it cannot leave a sibling's unhandled. */
function run(binding: Binding, occasion: Occasion): Awaitable<Composed> {
  const { stage } = occasion;
  const option = stage.hasPage ? binding.composer.cache : undefined;
  const finish = stage.profiler?.start('composer', binding.name);
  const fail = (cause: unknown) =>
    Promise.reject(new Error(`The composer ${binding.name} failed: ${messageOf(cause)}`, { cause }));
  let remark = option ? 'hit' : 'not cached';
  try {
    if (option === false) stage.page.keepPrivate();
    const composer = instantiate(binding, occasion);
    const onMiss = () => {
      remark = 'miss';
    };
    const data = option
      ? cachedWith(binding, occasion, composer, option === true ? {} : option, onMiss)
      : composer.with();
    const composed = whenReady(data, (given) =>
      whenReady(composer.override(), (overrides): Composed => {
        finish?.(remark);
        return {
          defaults: Object.assign(membersOf(composer), asData(given, 'with')),
          overrides: asData(overrides, 'override'),
        };
      }),
    );
    return isPromise(composed) ? composed.catch(fail) : composed;
  } catch (cause) {
    return fail(cause);
  }
}

class Context implements ComposerContext {
  #wp: ComposerContext['wp'] | undefined;

  constructor(
    private readonly name: string,
    private readonly occasion: Occasion,
    private readonly onRead: (input: string) => void,
  ) {}

  get wp() {
    this.#wp ??= this.occasion.stage.page.facade(this.occasion.post);
    return this.#wp;
  }

  get data() {
    return watch(this.occasion.scope, this.onRead);
  }

  get view() {
    this.onRead(VIEW);
    return this.occasion.view;
  }

  get request() {
    return this.occasion.stage.request;
  }

  get app() {
    return this.occasion.stage.app;
  }

  get cache() {
    return new ComposerCache(this.app.cache, this.occasion.stage.page, this.name);
  }
}

function instantiate(
  { name, composer }: Binding,
  occasion: Occasion,
  onRead: (input: string) => void = () => {},
): Composer {
  return new composer(new Context(name, occasion, onRead));
}

async function cachedWith(
  binding: Binding,
  occasion: Occasion,
  composer: Composer,
  options: Cacheable,
  onMiss: () => void,
) {
  const compute = (option: unknown) => (typeof option === 'function' ? option.call(composer, composer) : option);
  const [key, tags] = await Promise.all([compute(options.key), compute(options.tags ?? [])]);
  const { stage, view, scope, post } = occasion;
  const owner = composerTag(binding.name);
  const inputs = new Set<string>();
  return rememberWork({
    owner,
    scope,
    post,
    inputs,
    page: stage.page,
    view: view.name,
    ttl: options.ttl,
    key: toKey(binding.name, key),
    tags: [owner, ...[tags].flat().map(String)],
    async build() {
      onMiss();
      // A composer of its own: all that it reads, in its fields too, is the entry's, and a hit changes nothing else.
      return asData(await instantiate(binding, occasion, (input) => inputs.add(input)).with(), 'with');
    },
  });
}

function asData(value: unknown, method: string): Data {
  if (value === undefined || value === null) return {};
  if (typeof value === 'object' && !Array.isArray(value)) return value as Data;
  throw new TypeError(`${method}() must return an object of variables, such as { title: … }.`);
}
