import { hash } from 'node:crypto';
import type { EntryOptions } from '../cache/index.ts';
import { decode, encode, isPost, type Page, READS_ADDRESS } from '../facade/index.ts';
import type { Awaitable, Scope } from '../view/index.ts';
import { tags as wordpressTags } from '../wordpress/index.ts';
import { ADDRESS, ALL_NAMES, VIEW, valueIn } from './inputs.ts';

/** Something of a theme's to cache: a composer's `with()`, or a fragment of a view. */
export interface Work extends EntryOptions {
  /** Who it belongs to, for keys and errors. */
  owner: string;
  /** The author's key, which is then all that tells entries apart. */
  key: string | undefined;
  /** Where it runs. */
  page: Page;
  view: string;
  scope: Scope;
  post: unknown;
  /** The inputs that `build` has read, filled in as it runs. */
  inputs: ReadonlySet<string>;
  build(): Awaitable<unknown>;
}

interface Stored {
  value: string;
  /** A fingerprint of each input that went into the value. */
  inputs: Record<string, string>;
}

/**
 * Caches work once for each queried object and current post, and further by whatever else it turns out to read.
 * An entry lists its inputs. A caller whose own differ looks again, under a key that includes them.
 */
export async function rememberWork(work: Work): Promise<unknown> {
  const { page, owner, post } = work;
  if (work.key !== undefined) return rememberValue(page, `${owner}:key:${work.key}`, work, work.build);

  const prints = new Map<string, Promise<string>>();
  const printOf = (name: string) =>
    prints.get(name) ?? (prints.set(name, fingerprint(work, name)).get(name) as Promise<string>);
  const printAll = async (names: Iterable<string>) =>
    Object.fromEntries(await Promise.all([...names].sort().map(async (name) => [name, await printOf(name)])));

  const own = isPost(post) ? [wordpressTags.post(post.ID), wordpressTags.type(post.post_type)] : [];
  const options = { ttl: work.ttl, tags: [...(work.tags ?? []), ...own, ...page.tags] };
  let key = `${owner}:${digest(`${page.identity} ${isPost(post) && post.ID}`)}`;
  for (;;) {
    const stored = await page.wordpress.cache.remember<Stored>(key, options, async (trace) => {
      const value = await work.build();
      const inputs = [...work.inputs, ...(trace.tags.includes(READS_ADDRESS) ? [ADDRESS] : [])];
      trace.minor = !page.proper;
      return { value: encodeFor(page, key, value), inputs: await printAll(inputs) };
    });
    const mine = JSON.stringify(await printAll(Object.keys(stored.inputs)));
    if (mine === JSON.stringify(stored.inputs)) return decode(stored.value, page);
    key = `${owner}:${digest(key + mine)}`;
  }
}

/** Caches a theme's value under exactly this key. */
export async function rememberValue(
  page: Page,
  key: string,
  options: EntryOptions,
  build: () => unknown,
): Promise<unknown> {
  const text = await page.wordpress.cache.remember(key, options, async () => encodeFor(page, key, await build()));
  return decode(text, page);
}

function encodeFor(page: Page, key: string, value: unknown): string {
  try {
    return encode(value, page);
  } catch (cause) {
    const { path, message } = cause as Error & { path?: string };
    throw new TypeError(
      `The value at "${path || '.'}" cannot be cached under ${key}: ${message}. Cache plain data, dates, posts, terms, users and markup, and await any promise first.`,
      { cause },
    );
  }
}

async function fingerprint({ page, scope, view, owner }: Work, name: string): Promise<string> {
  if (name === VIEW) return view;
  if (name === ADDRESS) return digest(JSON.stringify(page.address));
  if (name === ALL_NAMES) return digest(scope.names().sort().join());
  const value = await valueIn(scope, name);
  // A macro is the same wherever its view is, and what it reads is watched as it runs.
  if (typeof value === 'function') return digest(String(value));
  try {
    return digest(encode(value, page));
  } catch (cause) {
    throw new TypeError(`${owner} is cached, but reads "${name}", which cannot be compared. Give it a key.`, { cause });
  }
}

function digest(text: string): string {
  return hash('sha1', text, 'base64url');
}
