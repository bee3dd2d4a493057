import { cacheTags } from '../../invalidation/index.ts';
import { pathBelowHome, toSlug } from '../../records/index.ts';
import { type Awaitable, isPromise, pathSegments } from '../../support/index.ts';
import { GroupedBatchLoader } from '../batch-loader.ts';
import type { ReadContext, WordPress } from '../wordpress.ts';

interface Member {
  id: number;
  parent: number;
  link: string;
}

interface Hierarchy<T> {
  /** `name` is a post type's or a taxonomy's. */
  get(id: number, name: string): Awaitable<T | undefined>;
  /** Offers the cache, by id, the records that have these slugs. */
  primeBySlugs(context: ReadContext, name: string, slugs: string[]): Promise<void>;
}

/** Climbs from a page or term to the top. A record names only its parent, but its address names all above that. */
export class AncestorLoader<T extends Member> {
  readonly #wordpress: WordPress;
  readonly #family: Hierarchy<T>;
  readonly #batches: GroupedBatchLoader<string, never>;

  constructor(kind: 'post' | 'term', wordpress: WordPress, family: Hierarchy<T>) {
    this.#wordpress = wordpress;
    this.#family = family;
    this.#batches = new GroupedBatchLoader(async (name, slugs) => {
      const load = () =>
        wordpress.remember(`ancestors:${kind}:${name}:${slugs}`, async (context, collector) => {
          collector.tag([cacheTags.anyChange]);
          collector.lowPriority = true;
          await family.primeBySlugs(context, name, slugs);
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
    const base = pathSegments((site.taxonomies[name] ?? site.types[name])?.base ?? '');
    const higher = pathSegments(pathBelowHome(site, link)).slice(0, -2);
    const slugs = higher.filter((segment, at) => segment !== base[at] && segment !== 'index.php').map(toSlug);
    return Promise.all(slugs.filter(Boolean).map((slug) => this.#batches.get(name, slug)));
  }
}
