import { isRefusal } from '../errors.ts';
import type { PostQuery } from '../posts/post-query.ts';
import type { Connection } from '../reader.ts';
import type { Source } from '../source.ts';
import { fetchAdjacent } from './adjacent.ts';
import { countComments, fetchComments } from './comments.ts';
import { fetchPosts } from './fetch-posts.ts';
import { fetchMenuItems, fetchMenus } from './menus.ts';
import { fetchTerms } from './terms.ts';
import { fetchUsers } from './users.ts';

/** WordPress's own REST API, as a visitor sees it. */
export function stockSource(connection: Connection): Source {
  return {
    posts: (query: PostQuery) => fetchPosts(connection, query),
    adjacent: (post, neighbour) => fetchAdjacent(connection, post, neighbour),
    terms: (query) => fetchTerms(connection, query),
    comments: (query) => fetchComments(connection, query),
    commentCounts: (posts) => countComments(connection, posts),
    menus: () => fetchMenus(connection),
    menuItems: (menu) => fetchMenuItems(connection, menu),
    users: (by) =>
      fetchUsers(connection, by).catch((error) => {
        if (!isRefusal(error)) throw error;
        connection.warn(
          'WordPress hides its users route, so bylines are empty. Allow /wp/v2/users, or install the wp-node plugin.',
        );
        return [];
      }),
  };
}
