import type { LinkRewriter } from '../../../links/index.ts';
import type { Meta } from '../../../records/index.ts';

/** Makes Advanced Custom Fields format values as `get_field()` does: for example, an image instead of its id. */
export const ACF_FORMAT_PARAMS = { acf_format: 'standard' };

/** A REST record's custom fields. PHP encodes an empty map as a list. */
export function readMetaAndAcf({ meta, acf }: { meta?: unknown; acf?: unknown }, links: LinkRewriter) {
  const entriesOf = (map: unknown) => (map && typeof map === 'object' ? Object.entries(map) : []);
  const toMeta = (value: unknown): Meta => {
    // REST shows a key that has no value as an empty string or list.
    const all = value === null || value === '' ? [] : [value].flat();
    return { one: all.length > 0 ? value : '', all };
  };
  return {
    meta: Object.fromEntries(entriesOf(meta).map(([key, value]) => [key, toMeta(value)])),
    fields: links.rewriteData(Object.fromEntries(entriesOf(acf))),
  };
}

export function largestAvatar(urls: Record<string, string> | undefined): string {
  return Object.values(urls ?? {}).at(-1) ?? '';
}

export function toSqlDate(restDate: string | null | undefined): string {
  return (restDate ?? '').replace('T', ' ');
}
