import type { UserRecord } from '../../../records/index.ts';
import { readCollection } from '../../../rest/index.ts';
import type { Connection } from '../../../wordpress/index.ts';
import { FORMATTED_FIELDS, largestAvatar, readFields } from './fields.ts';

interface RestUser extends Pick<UserRecord, 'id' | 'slug' | 'link' | 'name' | 'description' | 'url'> {
  avatar_urls?: Record<string, string>;
  meta?: unknown;
  acf?: unknown;
}

/** REST shows a visitor only those who have published something. */
export async function fetchUsers(
  { client, links }: Connection,
  by: { ids: number[] } | { slug: string },
): Promise<UserRecord[]> {
  const { data } = await readCollection<RestUser>(client, '/wp/v2/users', {
    ...('ids' in by ? { include: by.ids } : by),
    _fields: 'id,slug,link,name,description,url,avatar_urls,meta,acf',
    ...FORMATTED_FIELDS,
  });
  return data.map(({ avatar_urls, meta, acf, ...user }) => ({
    ...user,
    link: links.toFrontend(user.link),
    description: links.inHtml(user.description),
    avatar: largestAvatar(avatar_urls),
    ...readFields({ meta, acf }, links),
  }));
}
