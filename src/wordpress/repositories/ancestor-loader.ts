import { cacheTags } from '../../invalidation/index.ts';
import { pathBelowHome, toSlug } from '../../records/index.ts';
import { type Awaitable, isPromise, pathSegments } from '../../support/index.ts';
import { GroupedBatchLoader } from '../batch-loader.ts';
import type { ConnectedSource, WordPress } from '../wordpress.ts';

interface HierarchicalRecord {
  id: number;
  parent: number;
  link: string;
}

interface Hierarchy<T> {
  /** `name` is a post type's or a taxonomy's. */
  get(id: number, name: string): Awaitable<T | undefined>;
  /** Primes the cache, by id, with the records that have these slugs. */
  primeBySlugs(connection: ConnectedSource, name: string, slugs: string[]): Promise<void>;
}

/** Loads the ancestors of a page or term. A record has only its parent's id, but its URL has every ancestor's slug. */
export class AncestorLoader<T extends HierarchicalRecord> {
  readonly #wordpress: WordPress;
  readonly #hierarchy: Hierarchy<T>;
  readonly #batches: GroupedBatchLoader<string, never>;

  constructor(kind: 'post' | 'term', wordpress: WordPress, hierarchy: Hierarchy<T>) {
    this.#wordpress = wordpress;
    this.#hierarchy = hierarchy;
    this.#batches = new GroupedBatchLoader(wordpress.cache, async (name, slugs) => {
      const load = () =>
        wordpress.remember(`ancestors:${kind}:${name}:${slugs}`, async (connection, collector) => {
          collector.tag([cacheTags.anyChange]);
          collector.lowPriority = true;
          await hierarchy.primeBySlugs(connection, name, slugs);
        });
      // `observe` keeps this prefetch out of the caller's dependencies. A failure is reported by the real read.
      await wordpress.cache.observe(load).catch(() => {});
      return new Map<string, never>();
    });
  }

  /** The ancestors, parent first. The list ends early at an ancestor that visitors cannot see. */
  async of(record: HierarchicalRecord, name: string): Promise<T[]> {
    const ancestors: T[] = [];
    const seen = new Set<number>();
    for (let child = record; child.parent && !seen.has(child.parent); ) {
      const lookup = this.#hierarchy.get(child.parent, name);
      const parent = isPromise(lookup)
        ? (await Promise.all([lookup, this.#prefetchHigherAncestors(child, name)]))[0]
        : lookup;
      if (!parent) break;
      ancestors.push(parent);
      seen.add(parent.id);
      child = parent;
    }
    return ancestors;
  }

  /** Fetches the ancestors above the parent in one parallel request, so that depth adds no round trips. */
  async #prefetchHigherAncestors({ link }: HierarchicalRecord, name: string): Promise<unknown> {
    const site = await this.#wordpress.site();
    const base = pathSegments((site.taxonomies[name] ?? site.types[name])?.base ?? '');
    const higher = pathSegments(pathBelowHome(site, link)).slice(0, -2);
    const slugs = higher.filter((segment, at) => segment !== base[at] && segment !== 'index.php').map(toSlug);
    return Promise.all(slugs.filter(Boolean).map((slug) => this.#batches.get(name, slug)));
  }
}
