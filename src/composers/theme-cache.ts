import type { PageContext } from '../facade/index.ts';
import type { Awaitable } from '../support/index.ts';
import type { ComposerBindings } from './bindings.ts';
import { rememberValue } from './cacheable.ts';
import type { ComposerClass } from './composer.ts';

/** Drops every entry that has one of these tags, on every instance. */
export type Purge = (tags: string[]) => Promise<void>;

interface RememberOptions {
  /** Seconds. */
  ttl?: number;
  tags?: readonly string[];
}

export function composerTag(name: string): string {
  return `composer:${name}`;
}

/** The cache, as a theme's own code may use it. */
export class ThemeCache {
  readonly #bindings: ComposerBindings;
  readonly #purge: Purge;

  constructor(bindings: ComposerBindings, purge: Purge) {
    this.#bindings = bindings;
    this.#purge = purge;
  }

  /** Drops all that these composers have cached or that has these tags, and the pages that show it. */
  flush(...targets: (ComposerClass | string | readonly string[])[]): Promise<void> {
    const tagsOf = (target: (typeof targets)[number]) =>
      typeof target === 'function' ? composerTag(this.#bindings.nameOf(target)) : target;
    return this.#purge(targets.flatMap(tagsOf));
  }
}

/** `this.cache` in a composer. Its keys are the composer's own, and the same on every page. */
export class ComposerCache {
  readonly #theme: ThemeCache;
  readonly #page: PageContext;
  readonly #tag: string;

  constructor(theme: ThemeCache, page: PageContext, composer: string) {
    this.#theme = theme;
    this.#page = page;
    this.#tag = composerTag(composer);
  }

  /** The value under `key`, built if need be. It is dropped with any WordPress data that `build` reads. */
  remember<T>(key: string, build: () => Awaitable<T>): Promise<T>;
  remember<T>(key: string, ttlOrOptions: number | RememberOptions | undefined, build: () => Awaitable<T>): Promise<T>;
  remember(key: string, ...rest: unknown[]): Promise<unknown> {
    const build = rest.pop() as () => unknown;
    const [given] = rest as (number | RememberOptions | undefined)[];
    const { ttl, tags = [] } = typeof given === 'number' ? { ttl: given } : (given ?? {});
    const own = this.#keyed(key);
    return rememberValue(this.#page, own, { ttl, tags: [this.#tag, own, ...tags] }, build);
  }

  /** Drops what `remember` has under `key`, and the pages that show it. */
  forget(key: string): Promise<void> {
    return this.#theme.flush(this.#keyed(key));
  }

  /** Drops all that this composer has cached, or else what these other composers or tags name. */
  flush(...targets: Parameters<ThemeCache['flush']>): Promise<void> {
    return this.#theme.flush(...(targets.length > 0 ? targets : [this.#tag]));
  }

  #keyed(key: string): string {
    return `${this.#tag}:remember:${key}`;
  }
}
