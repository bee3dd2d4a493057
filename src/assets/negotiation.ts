import { parseAccept } from 'hono/utils/accept';
import { memoizeByString } from '../support/index.ts';

export type Encoding = 'br' | 'gzip' | 'identity';

/** The best encoding that an Accept-Encoding header allows. Memoized, because browsers send few distinct values. */
export const preferredEncoding = memoizeByString((header): Encoding => {
  const accepted = parseAccept(header).flatMap(({ type, q }) => (q > 0 ? [type.toLowerCase()] : []));
  return (['br', 'gzip'] as const).find((encoding) => accepted.includes(encoding)) ?? 'identity';
});

/** Whether an If-None-Match header says that the visitor has this version already. */
export function matchesEtag(ifNoneMatch: string | null | undefined, etag: string): boolean {
  return ifNoneMatch === '*' || Boolean(ifNoneMatch?.includes(etag.replace(/^W\//, '')));
}
