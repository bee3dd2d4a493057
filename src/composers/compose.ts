import { type Awaitable, allReady, isPromise, messageOf, whenReady } from '../support/index.ts';
import type { ComposedData, Data, Scope, View } from '../view/index.ts';
import type { ComposerBinding } from './bindings.ts';
import { rememberComposerResult, toCacheKey } from './cacheable.ts';
import type { Cacheable, Composer, ComposerContext } from './composer.ts';
import { publicMembersOf } from './public-members.ts';
import type { RenderContext } from './render-context.ts';
import { ComposerCache, composerTag } from './theme-cache.ts';
import { trackVariableReads, VIEW_NAME_CACHE_INPUT } from './track-variable-reads.ts';

/** One view about to render. */
interface ComposeRequest {
  context: RenderContext;
  view: View;
  scope: Scope;
  post: unknown;
}

/** Runs a view's composers concurrently, and merges their data. Later composers take priority. */
export function compose(bindings: ComposerBinding[], request: ComposeRequest): Awaitable<ComposedData> {
  const results = bindings.map((binding) => run(binding, request));
  if (results.length === 1 && results[0]) return results[0];
  const merge = (all: ComposedData[]) => ({
    defaults: Object.assign({}, ...all.map((result) => result.defaults)),
    overrides: Object.assign({}, ...all.map((result) => result.overrides)),
  });
  return whenReady(allReady(results), merge);
}

/** Rejects instead of throwing, because a throw would leave other composers' rejections unhandled. */
function run(binding: ComposerBinding, request: ComposeRequest): Awaitable<ComposedData> {
  const { context } = request;
  const option = context.hasPage ? binding.composer.cache : undefined;
  const finish = context.profiler?.start('composer', binding.name);
  const fail = (cause: unknown) =>
    Promise.reject(new Error(`The composer ${binding.name} failed: ${messageOf(cause)}`, { cause }));
  let note = option ? 'hit' : 'not cached';
  try {
    if (option === false) context.page.markPrivate();
    const composer = instantiate(binding, request);
    const onMiss = () => {
      note = 'miss';
    };
    const data = option
      ? cachedWith(binding, request, composer, option === true ? {} : option, onMiss)
      : composer.with();
    const composed = whenReady(data, (defaults) =>
      whenReady(composer.override(), (overrides): ComposedData => {
        finish?.(note);
        return {
          defaults: Object.assign(publicMembersOf(composer), asData(defaults, 'with')),
          overrides: asData(overrides, 'override'),
        };
      }),
    );
    return isPromise(composed) ? composed.catch(fail) : composed;
  } catch (cause) {
    return fail(cause);
  }
}

class LazyComposerContext implements ComposerContext {
  #wp: ComposerContext['wp'] | undefined;

  constructor(
    private readonly name: string,
    private readonly composeRequest: ComposeRequest,
    private readonly onRead: (input: string) => void,
  ) {}

  get wp() {
    this.#wp ??= this.composeRequest.context.page.facade(this.composeRequest.post);
    return this.#wp;
  }

  get data() {
    return trackVariableReads(this.composeRequest.scope, this.onRead);
  }

  get view() {
    this.onRead(VIEW_NAME_CACHE_INPUT);
    return this.composeRequest.view;
  }

  get request() {
    return this.composeRequest.context.request;
  }

  get app() {
    return this.composeRequest.context.app;
  }

  get cache() {
    return new ComposerCache(this.app.cache, this.composeRequest.context.page, this.name);
  }
}

function instantiate(
  { name, composer }: ComposerBinding,
  request: ComposeRequest,
  onRead: (input: string) => void = () => {},
): Composer {
  return new composer(new LazyComposerContext(name, request, onRead));
}

async function cachedWith(
  binding: ComposerBinding,
  request: ComposeRequest,
  composer: Composer,
  options: Cacheable,
  onMiss: () => void,
) {
  const compute = (option: unknown) => (typeof option === 'function' ? option.call(composer, composer) : option);
  const [key, tags] = await allReady([compute(options.key), compute(options.tags ?? [])]);
  const { context, view, scope, post } = request;
  const owner = composerTag(binding.name);
  const inputs = new Set<string>();
  return rememberComposerResult({
    owner,
    scope,
    post,
    inputs,
    page: context.page,
    view: view.name,
    ttl: options.ttl,
    key: toCacheKey(binding.name, key),
    tags: [owner, ...[tags].flat().map(String)],
    async build() {
      onMiss();
      // A new instance tracks reads in field initializers too, and keeps side effects of `with()` out of the view.
      return asData(await instantiate(binding, request, (input) => inputs.add(input)).with(), 'with');
    },
  });
}

function asData(value: unknown, method: string): Data {
  // PHP's empty array stands for an empty dictionary too.
  if (value === undefined || value === null || (Array.isArray(value) && value.length === 0)) return {};
  if (typeof value === 'object' && !Array.isArray(value)) return value as Data;
  throw new TypeError(`${method}() must return an object of variables, such as { title: … }.`);
}
