import {
  type AdjacentPostQuery,
  adjacentTermFilters,
  type PostQuery,
  type PostRecord,
  shiftDate,
} from '../../../records/index.ts';
import type { SourceConnection } from '../../../wordpress/index.ts';
import { fetchPosts } from './posts.ts';

export async function fetchAdjacent(
  connection: SourceConnection,
  post: PostRecord,
  adjacent: AdjacentPostQuery,
): Promise<PostRecord | undefined> {
  const { side } = adjacent;
  const find = async (query: Partial<PostQuery>) =>
    (await fetchPosts(connection, { types: [post.type], terms: adjacentTermFilters(post, adjacent), ...query })).posts;
  const beyond = (limit: number) =>
    find({ [side]: post.date, order: [['date', side === 'before' ? 'desc' : 'asc']], limit });
  if (connection.site.version < 6.9) return (await beyond(1))[0];

  // From 6.9, posts with the same date are ordered by id, and REST has no second sort key.
  const withSameDate = (date: string) =>
    find({ after: shiftDate(date, -1), before: shiftDate(date, 1), summary: true });
  const sign = side === 'before' ? -1 : 1;
  const nearest = (posts: PostRecord[]) => posts.toSorted((one, other) => sign * (one.id - other.id))[0];
  const [ties, [first, second]] = await Promise.all([withSameDate(post.date), beyond(2)]);
  const nearestTie = nearest(ties.filter((other) => sign * (other.id - post.id) > 0));
  if (!nearestTie && (!first || first.date !== second?.date)) return first;
  const chosen = nearestTie ?? nearest(await withSameDate(first?.date ?? ''));
  return chosen && (await find({ ids: [chosen.id] }))[0];
}
