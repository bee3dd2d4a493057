import type { OffsetAndLimit } from '../records/index.ts';
import type { RequestOptions, RestClient, RestParams, RestResponse } from './client.ts';
import { WordPressError } from './errors.ts';

interface CollectionOptions extends OffsetAndLimit, RequestOptions {
  /** For routes that support `page` but not `offset`. */
  wholePages?: boolean;
}

/** The maximum `per_page` that WordPress accepts. */
export const MAX_PER_PAGE = 100;
/** The total may be wrong, so at most this many pages are requested before their responses are checked. */
const MAX_PARALLEL_PAGES = 100;

/** Fetches any range of a REST collection. The first response gives the total; the other pages load in parallel. */
export async function fetchAllPages<T>(
  client: RestClient,
  route: string,
  params: RestParams,
  { offset = 0, limit = Infinity, wholePages, privileged }: CollectionOptions = {},
): Promise<RestResponse<T[]>> {
  const size = Math.min(limit, MAX_PER_PAGE);
  const start = wholePages ? offset - (offset % size) : offset;
  const end = offset + limit;
  const read = async (from: number) => {
    const position = wholePages ? { page: from / size + 1 } : { offset: from || undefined };
    const per_page = wholePages ? size : Math.min(size, end - from);
    const response = await client.get<T[]>(route, { ...params, per_page, ...position }, { privileged });
    if (Array.isArray(response.data)) return response;
    const message = `WordPress answered ${route} with something other than a list. Check for a plugin or firewall that changes the REST API.`;
    throw new WordPressError(message, { code: 'not_a_list' });
  };

  const first = await read(start);
  const responses = [first];
  const last = Math.min(end, first.total);
  let from = start + size;
  while (from < last) {
    const requests: Promise<RestResponse<T[]>>[] = [];
    for (; from < last && requests.length < MAX_PARALLEL_PAGES; from += size) requests.push(read(from));
    const pages = await Promise.all(requests);
    responses.push(...pages);
    if (pages.every(({ data }) => data.length === 0)) break;
  }
  // The total of terms omits empty parents, which are still listed because their children have posts.
  for (; wholePages && from < end && from > first.total && responses.at(-1)?.data.length === size; from += size) {
    responses.push(await read(from));
  }
  const items = responses.flatMap((response) => response.data);
  return { data: items.slice(offset - start, end - start), total: first.total };
}
