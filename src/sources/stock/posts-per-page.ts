import type { Site } from '../../records/index.ts';
import type { RestClient, RestParams } from '../../rest/index.ts';
import { servesThemePages } from '../shared/site.ts';

const DEFAULT_SIZE = 10;
const MAX_SIZE = 100;
const CATEGORIES_TO_TRY = 6;

interface CountedList {
  query: string;
  total: number;
}

/**
 * Measures `posts_per_page`, which stock REST hides. For a list of known length, WordPress's own page N is a 404
 * exactly when the page size is too large for that page to exist. A site with the default size takes two probes.
 */
export async function measurePostsPerPage(client: RestClient, site: Site): Promise<number> {
  if (!servesThemePages(site)) return DEFAULT_SIZE;
  let sizes = Array.from({ length: MAX_SIZE }, (_, index) => index + 1);

  for await (const { query, total } of listsOf(client)) {
    const lastPage = (size: number) => Math.ceil(total / size);
    while (new Set(sizes.map(lastPage)).size > 1) {
      const last = lastPage(likeliest(sizes));
      const page = sizes.some((size) => lastPage(size) < last) ? last : last + 1;
      const { status } = await client.head(`/?${query}&paged=${page}`);
      // WordPress redirects a URL to its pretty form only if the page exists.
      if (![200, 301, 404].includes(status)) return DEFAULT_SIZE;
      sizes = sizes.filter((size) => page <= lastPage(size) === (status !== 404));
    }
    if (sizes.length === 1) break;
  }
  return likeliest(sizes);
}

/**
 * On a large site the list of all posts is enough. A small site needs lists of other lengths to tell close sizes apart.
 */
async function* listsOf(client: RestClient): AsyncGenerator<CountedList> {
  const count = async (query: string, filter: RestParams = {}): Promise<CountedList> => {
    const { total } = await client.get('/wp/v2/posts', { per_page: 1, _fields: 'id', ...filter });
    return { query, total };
  };
  yield count('post_type=post');
  const largest = { orderby: 'count', order: 'desc', per_page: CATEGORIES_TO_TRY, _fields: 'id' };
  const categories = await client.get<{ id: number }[]>('/wp/v2/categories', largest);
  yield* await Promise.all(
    categories.data.flatMap(({ id }) => [
      count(`cat=${id}`, { 'categories[terms]': id, 'categories[include_children]': true }),
      count(`cat=-${id}`, { 'categories_exclude[terms]': id, 'categories_exclude[include_children]': true }),
    ]),
  );
}

function likeliest(sizes: number[]): number {
  return sizes.includes(DEFAULT_SIZE) ? DEFAULT_SIZE : (sizes[Math.floor(sizes.length / 2)] ?? DEFAULT_SIZE);
}
