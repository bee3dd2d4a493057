import { tags } from '../../invalidation/index.ts';
import { pathOf, toSlug } from '../../records/index.ts';
import { type Awaitable, isPromise, segmentsOf } from '../../support/index.ts';
import { Batches } from '../batch-loader.ts';
import type { Reading, WordPress } from '../wordpress.ts';

interface Member {
  id: number;
  parent: number;
  link: string;
}

interface Family<T> {
  /** `name` is a post type's or a taxonomy's. */
  get(id: number, name: string): Awaitable<T | undefined>;
  /** Offers the cache, by id, the records that have these slugs. */
  offerAll(reading: Reading, name: string, slugs: string[]): Promise<void>;
}

/** Climbs from a page or term to the top. A record names only its parent, but its address names all above that. */
export class Ancestry<T extends Member> {
  readonly #wordpress: WordPress;
  readonly #family: Family<T>;
  readonly #batches: Batches<string, never>;

  constructor(kind: 'post' | 'term', wordpress: WordPress, family: Family<T>) {
    this.#wordpress = wordpress;
    this.#family = family;
    this.#batches = new Batches(async (name, slugs) => {
      const load = () =>
        wordpress.read(`ancestors:${kind}:${name}:${slugs}`, async (reading, trace) => {
          trace.tag([tags.anything]);
          trace.minor = true;
          await family.offerAll(reading, name, slugs);
        });
      // The climb depends only on what it goes on to use, and meets any failure then.
      await wordpress.cache.observe(load).catch(() => {});
      return new Map<string, never>();
    });
  }

  /** Parent first. It ends early at an ancestor that visitors cannot see. */
  async of(record: Member, name: string): Promise<T[]> {
    const line: T[] = [];
    const seen = new Set<number>();
    for (let child = record; child.parent && !seen.has(child.parent); ) {
      const asked = this.#family.get(child.parent, name);
      const parent = isPromise(asked) ? (await Promise.all([asked, this.#loadHigher(child, name)]))[0] : asked;
      if (!parent) break;
      line.push(parent);
      seen.add(parent.id);
      child = parent;
    }
    return line;
  }

  /** Those above the parent, in one request beside its own, so that depth costs no round trips. */
  async #loadHigher({ link }: Member, name: string): Promise<unknown> {
    const site = await this.#wordpress.site();
    const base = segmentsOf((site.taxonomies[name] ?? site.types[name])?.base ?? '');
    const higher = segmentsOf(pathOf(site, link)).slice(0, -2);
    const slugs = higher.filter((segment, at) => segment !== base[at] && segment !== 'index.php').map(toSlug);
    return Promise.all(slugs.filter(Boolean).map((slug) => this.#batches.get(name, slug)));
  }
}
