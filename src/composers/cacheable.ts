import type { EntryOptions } from '../cache/index.ts';
import { deserialize, isPost, type PageContext, serialize, URL_DEPENDENT_TAG } from '../facade/index.ts';
import { cacheTags as wordpressTags } from '../invalidation/index.ts';
import type { Awaitable } from '../support/index.ts';
import { ALL_VARIABLES_INPUT, isMarkup, type Scope } from '../view/index.ts';
import type { Cacheable } from './composer.ts';
import { digest, fingerprint } from './fingerprint.ts';
import { URL_INPUT, VIEW_NAME_INPUT } from './track-variable-reads.ts';

/** Something of a theme's to cache: a composer's `with()`, or a fragment of a view. */
export interface CacheableTask extends EntryOptions {
  /** Whose it is, for keys and errors. */
  owner: string;
  /** The author's key, which is then all that tells entries apart. */
  key: string | undefined;
  page: PageContext;
  view: string;
  scope: Scope;
  post: unknown;
  /** The variables and other inputs that `build` has read, filled in as it runs. */
  inputs: ReadonlySet<string>;
  build(): Awaitable<unknown>;
}

interface Stored {
  value: string;
  /** A fingerprint of each input that went into the value. */
  inputs: Record<string, string>;
}

export function validateCacheOptions(owner: string, options: object): Cacheable {
  const unknown = Object.keys(options).find((name) => !['ttl', 'tags', 'key'].includes(name));
  if (unknown) throw new TypeError(`${owner} has no option "${unknown}". It takes ttl, tags and key.`);
  const { ttl } = options as Cacheable;
  if (ttl === undefined || (typeof ttl === 'number' && ttl >= 0)) return options;
  throw new TypeError(`The ttl of ${owner} must be a number of seconds, such as 3600.`);
}

/** Every object would give the same text, and so share one entry. */
export function toCacheKey(owner: string, key: unknown): string | undefined {
  const isObject = [key]
    .flat()
    .some((part) => typeof part === 'object' && !isMarkup(part) && String(part).startsWith('[object '));
  if (!isObject) return key === undefined ? undefined : String(key);
  throw new TypeError(`The key of ${owner} must be text or a number, such as post.ID.`);
}

export async function rememberTask(work: CacheableTask): Promise<unknown> {
  // A cached copy of a form would lack the answer to it.
  if (work.page.rejectedForm) return work.build();
  return work.key === undefined ? rememberByInputs(work) : rememberByKey(work);
}

/**
 * Caches work once for each queried object and current post, and further by whatever else it turns out to read.
 * An entry lists its inputs. A caller whose own differ looks again, under a key that includes them.
 */
async function rememberByInputs(work: CacheableTask): Promise<unknown> {
  const { page, owner, post } = work;
  const prints = new Map<string, Promise<string>>();
  const printAll = async (names: Iterable<string>) => {
    const sorted = [...new Set(names)].sort();
    for (const name of sorted) if (!prints.has(name)) prints.set(name, printInput(work, name));
    return Object.fromEntries(await Promise.all(sorted.map(async (name) => [name, await prints.get(name)])));
  };

  const own = isPost(post) ? [wordpressTags.post(post.ID), wordpressTags.type(post.post_type)] : [];
  const options = { ttl: work.ttl, tags: [...(work.tags ?? []), ...own, ...page.tags] };
  let key = `${owner}:${digest(`${page.queryKey} ${isPost(post) && post.ID}`)}`;
  for (;;) {
    const stored = await page.wordpress.cache.remember<Stored>(key, options, async (collector) => {
      const value = await work.build();
      const inputs = [...work.inputs, ...(collector.tags.includes(URL_DEPENDENT_TAG) ? [URL_INPUT] : [])];
      collector.lowPriority = !page.isCanonical;
      return { value: serializeFor(page, key, value), inputs: await printAll(inputs) };
    });
    const mine = JSON.stringify(await printAll(Object.keys(stored.inputs)));
    if (mine === JSON.stringify(stored.inputs)) return deserialize(stored.value, page);
    key = `${owner}:${digest(key + mine)}`;
  }
}

async function printInput({ page, scope, view }: CacheableTask, name: string): Promise<string> {
  if (name === VIEW_NAME_INPUT) return view;
  if (name === URL_INPUT) return digest(JSON.stringify(page.url));
  if (name === ALL_VARIABLES_INPUT) return digest(scope.names().sort().join());
  return fingerprint(scope.get(name), name, page);
}

/** Here a change of input does not change the key, so the entry takes on the dependencies of its inputs. */
function rememberByKey(work: CacheableTask): Promise<unknown> {
  const { page, scope, owner, key } = work;
  return rememberValue(page, `${owner}:key:${key}`, work, async () => {
    const value = await work.build();
    for (const input of [...work.inputs].map((name) => scope.peek(name))) {
      if (isPost(input)) page.facade(input).get_post();
      // A variable does not say where it came from, so it may be from anything that the page has read.
      else if (input !== undefined && typeof input !== 'function') page.dependOnAllRead();
    }
    return value;
  });
}

/** Caches a theme's value under exactly this key. */
export async function rememberValue(
  page: PageContext,
  key: string,
  options: EntryOptions,
  build: () => unknown,
): Promise<unknown> {
  const text = await page.wordpress.cache.remember(key, options, async () => serializeFor(page, key, await build()));
  return deserialize(text, page);
}

function serializeFor(page: PageContext, key: string, value: unknown): string {
  try {
    return serialize(value, page);
  } catch (cause) {
    const { path, message } = cause as Error & { path?: string };
    throw new TypeError(
      `The value at "${path || '.'}" cannot be cached under ${key}: ${message}. Cache plain data, dates, posts, terms, users and markup, and await any promise first.`,
      { cause },
    );
  }
}
