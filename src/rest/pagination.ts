import type { OffsetAndLimit } from '../records/index.ts';
import type { RequestOptions, RestClient, RestParams, RestResponse } from './client.ts';
import { WordPressError } from './errors.ts';

interface CollectionOptions extends OffsetAndLimit, RequestOptions {
  /** For routes that know `page` but not `offset`. */
  wholePages?: boolean;
}

/** The most that WordPress gives in one response. */
export const MAX_PER_PAGE = 100;
/** A total is only a claim, so no more pages than this are asked for before their answers are seen. */
const PAGES_AT_ONCE = 100;

/** Any stretch of a REST collection, however long. The first response gives the total; the rest come together. */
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
    const answer = await client.get<T[]>(route, { ...params, per_page, ...position }, { privileged });
    if (Array.isArray(answer.data)) return answer;
    const message = `WordPress answered ${route} with something other than a list. Check for a plugin or firewall that changes the REST API.`;
    throw new WordPressError(message, { code: 'not_a_list' });
  };

  const first = await read(start);
  const answers = [first];
  const last = Math.min(end, first.total);
  let from = start + size;
  while (from < last) {
    const asked: Promise<RestResponse<T[]>>[] = [];
    for (; from < last && asked.length < PAGES_AT_ONCE; from += size) asked.push(read(from));
    const pages = await Promise.all(asked);
    answers.push(...pages);
    if (pages.every(({ data }) => data.length === 0)) break;
  }
  // The total of terms leaves out empty parents that are listed for their children's sake.
  for (; wholePages && from < end && from > first.total && answers.at(-1)?.data.length === size; from += size) {
    answers.push(await read(from));
  }
  const items = answers.flatMap((answer) => answer.data);
  return { data: items.slice(offset - start, end - start), total: first.total };
}
