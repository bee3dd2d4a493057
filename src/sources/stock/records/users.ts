import type { UserRecord } from '../../../records/index.ts';
import { fetchAllPages } from '../../../rest/index.ts';
import type { SourceConnection } from '../../../wordpress/index.ts';
import { ACF_FORMAT_PARAMS, largestAvatar, readMetaAndAcf } from './fields.ts';

interface RestUser extends Pick<UserRecord, 'id' | 'slug' | 'link' | 'name' | 'description' | 'url'> {
  avatar_urls?: Record<string, string>;
  meta?: unknown;
  acf?: unknown;
}

/** REST shows visitors only the users who have published a post. */
export async function fetchUsers(
  { client, links }: SourceConnection,
  by: { ids: number[] } | { slug: string },
): Promise<UserRecord[]> {
  const { data } = await fetchAllPages<RestUser>(client, '/wp/v2/users', {
    ...('ids' in by ? { include: by.ids } : by),
    _fields: 'id,slug,link,name,description,url,avatar_urls,meta,acf',
    ...ACF_FORMAT_PARAMS,
  });
  return data.map(({ avatar_urls, meta, acf, ...user }) => ({
    ...user,
    link: links.toFrontend(user.link),
    description: links.rewriteHtml(user.description),
    avatar: largestAvatar(avatar_urls),
    ...readMetaAndAcf({ meta, acf }, links),
  }));
}
