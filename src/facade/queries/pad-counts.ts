import type { PostList, PostQuery, TermRecord } from '../../records/index.ts';
import { chunk } from '../../support/index.ts';
import type { PageContext } from '../page-context.ts';

/** `members` are the term and its descendants, if they have posts. */
interface Branch {
  id: number;
  members: TermRecord[];
}

/** A top-level term's branch, and then those of its descendants. */
type Tree = Branch[];
type Count = [id: number, posts: number];

const TOTAL_ONLY = { limit: 1, needsTotal: true };
const POSTS_PER_REQUEST = 100;
/** The ids of so many trees fit in one URL. */
const TREES_PER_REQUEST = 400;
/** It is not worth a request to save so few. */
const FEW_REQUESTS = 2;

/**
 * How many posts each term has together with its descendants among `terms`, as WordPress's `pad_counts`.
 * @param isComplete Whether `terms` has every descendant that has posts.
 */
export async function padCounts(
  { site, wordpress }: PageContext,
  terms: TermRecord[],
  isComplete: boolean,
): Promise<Map<number, number>> {
  const taxonomy = terms[0]?.taxonomy ?? '';
  const trees = treesOf(terms);
  if (trees.length === 0) return new Map();
  const padded = await wordpress.terms.paddedCounts(taxonomy, idsOf(terms));
  if (padded) return new Map(padded);

  const types = site.taxonomies[taxonomy]?.types ?? [];
  const counter = new BranchCounter(isComplete, async (ids, children, range) =>
    wordpress.posts.list({ types, terms: [{ taxonomy, ids, operator: 'IN', children }], summary: true, ...range }),
  );
  return new Map((await Promise.all(chunk(trees, TREES_PER_REQUEST).map((some) => counter.count(some)))).flat());
}

/** Counts with queries of posts. A post may have several terms of one branch, so their counts cannot just be added. */
class BranchCounter {
  constructor(
    readonly isComplete: boolean,
    readonly findPosts: (ids: number[], children: boolean, range?: Partial<PostQuery>) => Promise<PostList>,
  ) {}

  /** @param maxRepeats At most how often a sum of these trees' counts would count a post again. */
  async count(trees: Tree[], maxRepeats?: number): Promise<Count[]> {
    const branches = trees.flat();
    if (maxRepeats === 0) return branches.map((branch) => [branch.id, sumOf([branch])]);

    const reads = sumOf(rootsOf(trees)) / POSTS_PER_REQUEST;
    const queries = branches.filter(({ members }) => members.length > 1).length;
    if (this.isComplete && Math.min(reads, queries) > FEW_REQUESTS) {
      if (maxRepeats === undefined) return this.count(trees, await this.#repeatsIn(trees));
      // If few posts repeat, halving soon leaves them in a few trees.
      if (maxRepeats < trees.length) {
        const [first = [], second = []] = chunk(trees, Math.ceil(trees.length / 2));
        const repeats = await this.#repeatsIn(first);
        return (await Promise.all([this.count(first, repeats), this.count(second, maxRepeats - repeats)])).flat();
      }
    }
    return reads < queries ? this.#readPosts(trees) : Promise.all(branches.map((branch) => this.#query(branch)));
  }

  async #repeatsIn(trees: Tree[]): Promise<number> {
    const roots = rootsOf(trees);
    const repeats = sumOf(roots) - (await this.findPosts(idsOf(roots), true, TOTAL_ONLY)).total;
    // A stored count may be out of date, and then says nothing.
    return repeats < 0 ? Number.MAX_SAFE_INTEGER : repeats;
  }

  async #readPosts(trees: Tree[]): Promise<Count[]> {
    const postsByTerm = new Map<number, number[]>();
    for (const { id, terms } of (await this.findPosts(idsOf(rootsOf(trees)), true)).posts) {
      for (const term of Object.values(terms).flat()) getOrSet(postsByTerm, term, []).push(id);
    }
    const postsOf = ({ members }: Branch) => new Set(members.flatMap(({ id }) => postsByTerm.get(id) ?? []));
    return trees.flat().map((branch) => [branch.id, postsOf(branch).size]);
  }

  async #query(branch: Branch): Promise<Count> {
    const { id, members } = branch;
    if (members.length === 1) return [id, sumOf([branch])];
    return [id, (await this.findPosts(this.isComplete ? [id] : idsOf(members), this.isComplete, TOTAL_ONLY)).total];
  }
}

/** Only the trees in which some term has a child with posts. */
function treesOf(terms: TermRecord[]): Tree[] {
  const byId = new Map(terms.map((term) => [term.id, term]));
  const trees = new Map<number, Map<number, Branch>>();
  for (const term of terms.filter(({ count }) => count > 0)) {
    // A set visits what is added to it, and stops at a cycle of parents.
    const lineage = new Set([term]);
    for (const { parent } of lineage) lineage.add(byId.get(parent) ?? term);
    const ids = idsOf([...lineage]).reverse();
    const tree = getOrSet(trees, ids[0] ?? 0, new Map<number, Branch>());
    for (const id of ids) getOrSet(tree, id, { id, members: [] }).members.push(term);
  }
  return [...trees.values()].filter((tree) => tree.size > 1).map((tree) => [...tree.values()]);
}

const idsOf = (items: { id: number }[]) => items.map(({ id }) => id);
const rootsOf = (trees: Tree[]) => trees.flatMap((tree) => tree.slice(0, 1));
const sumOf = (branches: Branch[]) =>
  branches.flatMap(({ members }) => members).reduce((sum, { count }) => sum + count, 0);

function getOrSet<T>(map: Map<number, T>, key: number, initial: T): T {
  if (!map.has(key)) map.set(key, initial);
  return map.get(key) ?? initial;
}
