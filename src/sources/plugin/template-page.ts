import type { PluginPost, PluginQuery } from './types.ts';

const NO_DATE = '1970-01-01 00:00:00';

/**
 * The query of a page whose content is the output of a plugin's template. That output is all that WordPress showed,
 * so the loop holds a page with nothing else: no excerpt, fields, image or comments.
 * @param link The page's URL on the frontend.
 */
export function queryForPluginTemplate(query: PluginQuery, link: string): PluginQuery {
  const { flags, printed, queried } = query;
  const shown: PluginPost | undefined = flags.includes('singular') ? query.posts[0] : undefined;
  const title = shown?.printed?.title ?? (flags.includes('archive') ? printed?.archiveTitle : undefined) ?? '';
  const page: PluginPost = {
    id: 0,
    type: 'page',
    status: 'publish',
    slug: shown?.slug ?? '',
    link: shown?.link ?? link,
    guid: '',
    date: shown?.date ?? NO_DATE,
    dateGmt: shown?.dateGmt ?? NO_DATE,
    modified: shown?.modified ?? NO_DATE,
    modifiedGmt: shown?.modifiedGmt ?? NO_DATE,
    title,
    content: '',
    excerpt: '',
    hasExcerpt: false,
    isProtected: false,
    author: 0,
    parent: 0,
    menuOrder: 0,
    thumbnail: 0,
    commentStatus: 'closed',
    pingStatus: 'closed',
    sticky: false,
    template: '',
    format: '',
    terms: {},
    meta: {},
    fields: {},
    printed: { title, classes: ['page', 'type-page'], excerpt: '', parts: 1, commentCount: 0 },
  };
  return {
    ...query,
    flags: ['singular', 'page', ...flags.filter((flag) => flag === 'front_page')],
    queried: queried ?? { kind: 'post', record: page },
    posts: [page],
    found: 1,
    pages: 0,
  };
}
