import type { PageContext } from '../facade/index.ts';
import type { Awaitable } from '../support/index.ts';
import type { ComposerBindings } from './bindings.ts';
import { rememberValue } from './cacheable.ts';
import type { ComposerClass } from './composer.ts';

/** Purges every entry that has one of these cache tags, on every instance. */
export type PurgeTags = (tags: string[]) => Promise<void>;

interface RememberOptions {
  /** Seconds. */
  ttl?: number;
  tags?: readonly string[];
}

export function composerTag(name: string): string {
  return `composer:${name}`;
}

/** The cache API for theme code. */
export class ThemeCache {
  readonly #bindings: ComposerBindings;
  readonly #purge: PurgeTags;

  constructor(bindings: ComposerBindings, purge: PurgeTags) {
    this.#bindings = bindings;
    this.#purge = purge;
  }

  /** Purges the entries of these composers or cache tags, and the pages that use them. */
  flush(...targets: (ComposerClass | string | readonly string[])[]): Promise<void> {
    const tagsOf = (target: (typeof targets)[number]) =>
      typeof target === 'function' ? composerTag(this.#bindings.nameOf(target)) : target;
    return this.#purge(targets.flatMap(tagsOf));
  }
}

/** `this.cache` in a composer. Keys are scoped to the composer, and shared by all pages. */
export class ComposerCache {
  readonly #theme: ThemeCache;
  readonly #page: PageContext;
  readonly #tag: string;

  constructor(theme: ThemeCache, page: PageContext, composer: string) {
    this.#theme = theme;
    this.#page = page;
    this.#tag = composerTag(composer);
  }

  /** Returns the value for `key`, and builds it on a miss. It is purged with any WordPress data that `build` reads. */
  remember<T>(key: string, build: () => Awaitable<T>): Promise<T>;
  remember<T>(key: string, ttlOrOptions: number | RememberOptions | undefined, build: () => Awaitable<T>): Promise<T>;
  remember(key: string, ...rest: unknown[]): Promise<unknown> {
    const build = rest.pop() as () => unknown;
    const [ttlOrOptions] = rest as (number | RememberOptions | undefined)[];
    const { ttl, tags = [] } = typeof ttlOrOptions === 'number' ? { ttl: ttlOrOptions } : (ttlOrOptions ?? {});
    const scopedKey = this.#scopedKey(key);
    return rememberValue(this.#page, scopedKey, { ttl, tags: [this.#tag, scopedKey, ...tags] }, build);
  }

  /** Purges the value that `remember` stored for `key`, and the pages that use it. */
  forget(key: string): Promise<void> {
    return this.#theme.flush(this.#scopedKey(key));
  }

  /** Purges the entries of these composers or cache tags. With no arguments, purges this composer's entries. */
  flush(...targets: Parameters<ThemeCache['flush']>): Promise<void> {
    return this.#theme.flush(...(targets.length > 0 ? targets : [this.#tag]));
  }

  #scopedKey(key: string): string {
    return `${this.#tag}:remember:${key}`;
  }
}
