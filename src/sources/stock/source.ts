import type { PostQuery, RecordSource } from '../../records/index.ts';
import { isDeniedOrMissing, type PostPassword } from '../../rest/index.ts';
import type { Source, SourceConnection, WordPress } from '../../wordpress/index.ts';
import { CrawlerFiles } from '../shared/crawler-files.ts';
import { resolveUrl } from '../shared/resolve.ts';
import { servesThemePages } from '../shared/site.ts';
import { submitComment } from '../shared/submit-comment.ts';
import { defaultTemplateTags } from '../shared/template-tags/defaults.ts';
import { stockHead } from './head.ts';
import { postsPage, postsPerPage } from './inferred-settings.ts';
import { prefetchRelated } from './prefetch.ts';
import { fetchAdjacent } from './records/adjacent-posts.ts';
import { countComments, fetchComments } from './records/comments.ts';
import { fetchMenuItems, fetchMenus } from './records/menus.ts';
import { fetchPosts } from './records/posts.ts';
import { passwordCookie, withPostPasswordCheck } from './records/protected-posts.ts';
import { fetchTerms } from './records/terms.ts';
import { fetchUsers } from './records/users.ts';
import { StockRouter } from './routing/router.ts';

export interface StockOptions {
  /** Also fetches WordPress's own page, for its refusals, redirects and noindex. */
  checksPages: boolean;
  /** A visitor's password for one post. */
  postPassword?: PostPassword;
}

/** WordPress without the plugin: its REST API as a visitor sees it, and what its own pages show. */
export function stockSource(
  wordpress: WordPress,
  connection: SourceConnection,
  { checksPages, postPassword }: StockOptions,
): Source {
  const { site } = connection;
  const records = postPassword
    ? withPostPasswordCheck(stockRecords(connection), connection, postPassword)
    : stockRecords(connection);
  const files = new CrawlerFiles(wordpress, site, { forwardsRefusals: servesThemePages(site) });
  const router = new StockRouter(wordpress, site, files, checksPages);
  return {
    ...records,
    templateTags: { ...defaultTemplateTags(wordpress), head: (page) => stockHead(wordpress, page) },
    async resolve(url) {
      const resolution = await resolveUrl(connection, files, url, (pageUrl) => router.resolve(pageUrl));
      if (resolution.kind === 'query') prefetchRelated(wordpress, resolution.query.posts);
      return resolution;
    },
    preview: async () => undefined,
    postsPerPage: () => postsPerPage(wordpress),
    postsPage: () => postsPage(wordpress),
    async submitComment(submission) {
      const cookie =
        submission.password === undefined ? undefined : await passwordCookie(connection, submission.password);
      return submitComment(connection, records, submission, cookie);
    },
  };
}

export function stockRecords(connection: SourceConnection): RecordSource {
  return {
    posts: (query: PostQuery) => fetchPosts(connection, query),
    adjacent: (post, adjacent) => fetchAdjacent(connection, post, adjacent),
    terms: (query) => fetchTerms(connection, query),
    comments: (query) => fetchComments(connection, query),
    commentCounts: (posts) => countComments(connection, posts),
    menus: () => fetchMenus(connection),
    menuItems: (menu) => fetchMenuItems(connection, menu),
    users: (by) =>
      fetchUsers(connection, by).catch((error) => {
        if (!isDeniedOrMissing(error)) throw error;
        connection.warn(
          'WordPress hides its users route, so bylines are empty. Allow /wp/v2/users, or install the wp-node plugin.',
        );
        return [];
      }),
  };
}
