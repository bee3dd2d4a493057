import type { EntryOptions } from '../cache/index.ts';
import { deserialize, isPost, type PageContext, serialize, URL_DEPENDENT_TAG } from '../facade/index.ts';
import { cacheTags } from '../invalidation/index.ts';
import type { Awaitable } from '../support/index.ts';
import { isMarkup, type Scope, VARIABLE_NAMES_CACHE_INPUT } from '../view/index.ts';
import type { Cacheable } from './composer.ts';
import { digest, fingerprint } from './fingerprint.ts';
import { URL_CACHE_INPUT, VIEW_NAME_CACHE_INPUT } from './track-variable-reads.ts';

/** Theme code whose result is cached: a composer's `with()`, or a fragment of a view. */
export interface CacheableComposerCall extends EntryOptions {
  /** Identifies the composer or fragment in cache keys and errors. */
  owner: string;
  /** The theme's explicit key. If it is set, nothing else distinguishes entries. */
  key: string | undefined;
  page: PageContext;
  view: string;
  scope: Scope;
  post: unknown;
  /** The variables and other inputs that `build` has read, filled in as it runs. */
  inputs: ReadonlySet<string>;
  build(): Awaitable<unknown>;
}

interface StoredResult {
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

/** Rejects plain objects, which would all become "[object Object]" and share one entry. */
export function toCacheKey(owner: string, key: unknown): string | undefined {
  const isObject = [key]
    .flat()
    .some((part) => typeof part === 'object' && !isMarkup(part) && String(part).startsWith('[object '));
  if (!isObject) return key === undefined ? undefined : String(key);
  throw new TypeError(`The key of ${owner} must be text or a number, such as post.ID.`);
}

export async function rememberComposerResult(task: CacheableComposerCall): Promise<unknown> {
  // A cached copy of a form would not show the error for the rejected submission.
  if (task.page.rejectedForm) return task.build();
  return task.key === undefined ? rememberByInputs(task) : rememberByKey(task);
}

/**
 * Caches a task for each queried object and current post, and also by any other inputs that it reads.
 * An entry stores its inputs' fingerprints. If the caller's differ, it looks again under a key that includes them.
 */
async function rememberByInputs(task: CacheableComposerCall): Promise<unknown> {
  const { page, owner, post } = task;
  const fingerprints = new Map<string, Promise<string>>();
  const fingerprintAll = async (names: Iterable<string>) => {
    const sorted = [...new Set(names)].sort();
    for (const name of sorted) if (!fingerprints.has(name)) fingerprints.set(name, fingerprintInput(task, name));
    return Object.fromEntries(await Promise.all(sorted.map(async (name) => [name, await fingerprints.get(name)])));
  };

  const postTags = isPost(post) ? [cacheTags.post(post.ID), cacheTags.type(post.post_type)] : [];
  const options = { ttl: task.ttl, tags: [...(task.tags ?? []), ...postTags, ...page.tags] };
  let key = `${owner}:${digest(`${page.queryKey} ${isPost(post) && post.ID} ${isPost(post) && post.block_fields ? JSON.stringify(post.block_fields) : ''}`)}`;
  for (;;) {
    const stored = await page.wordpress.cache.remember<StoredResult>(
      page.wordpress.keyPrefix + key,
      options,
      async (collector) => {
        const value = await task.build();
        const inputs = [...task.inputs, ...(collector.tags.includes(URL_DEPENDENT_TAG) ? [URL_CACHE_INPUT] : [])];
        collector.lowPriority = !page.isCanonical;
        return { value: serializeFor(page, key, value), inputs: await fingerprintAll(inputs) };
      },
    );
    const current = JSON.stringify(await fingerprintAll(Object.keys(stored.inputs)));
    if (current === JSON.stringify(stored.inputs)) return deserialize(stored.value, page);
    key = `${owner}:${digest(key + current)}`;
  }
}

async function fingerprintInput({ page, scope, view }: CacheableComposerCall, name: string): Promise<string> {
  if (name === VIEW_NAME_CACHE_INPUT) return view;
  if (name === URL_CACHE_INPUT) return digest(JSON.stringify(page.url));
  if (name === VARIABLE_NAMES_CACHE_INPUT) return digest(scope.names().sort().join());
  return fingerprint(scope.get(name), name, page);
}

/** An explicit key does not change with the inputs, so the entry inherits their dependencies. */
function rememberByKey(task: CacheableComposerCall): Promise<unknown> {
  const { page, scope, owner, key } = task;
  return rememberValue(page, `${owner}:key:${key}`, task, async () => {
    const value = await task.build();
    for (const input of [...task.inputs].map((name) => scope.peek(name))) {
      if (isPost(input)) page.facade(input).get_post();
      // A variable's origin is unknown, so depend on everything that the page has read.
      else if (input !== undefined && typeof input !== 'function') page.dependOnAllRead();
    }
    return value;
  });
}

/** Caches a theme's value under this key, once for each context. */
export async function rememberValue(
  page: PageContext,
  key: string,
  options: EntryOptions,
  build: () => unknown,
): Promise<unknown> {
  const { cache, keyPrefix } = page.wordpress;
  const text = await cache.remember(keyPrefix + key, options, async () => serializeFor(page, key, await build()));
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
