import { buildPath, indexPhpPrefix, pathBelowHome, type Site } from '../../records/index.ts';
import { addQueryParam } from '../../support/index.ts';
import type { SourceHead } from '../../wordpress/index.ts';
import { pageContextOf } from '../current-post.ts';
import type { Facade } from '../facade.ts';
import { firstPagePath, toAbsoluteUrl, toSingleLineText } from './canonical-and-description.ts';

interface Feed {
  title: string;
  href: string;
}

/** The feeds that this page advertises to feed readers. */
export function feedLinks(wp: Facade, omittedLinks: SourceHead['omittedLinks']): Feed[] {
  const { site, query } = pageContextOf(wp);
  if (!site.hasFeeds) return [];
  const feed = (path: string, ...titleParts: string[]): Feed => ({
    title: [site.name, ...titleParts].map(toSingleLineText).join(' » '),
    href: toAbsoluteUrl(wp, path),
  });
  const { permalinks } = site;
  const siteFeed = feed(pathBelowHome(site, wp.get_feed_link()));
  if (omittedLinks.includes('other-feeds')) return omittedLinks.includes('site-feed') ? [] : [siteFeed];

  const comments = permalinks.structure
    ? buildPath(permalinks, indexPhpPrefix(permalinks), 'comments', 'feed')
    : '/?feed=comments-rss2';
  const feeds = [siteFeed, feed(comments, 'Comments')];
  const post = wp.is_singular() && !wp.is_front_page() && !wp.is_attachment() ? query.posts[0] : undefined;
  if (post && !post.isProtected && (post.commentStatus === 'open' || post.pingStatus === 'open')) {
    feeds.push(feed(feedPathFor(site, pathBelowHome(site, post.link)), post.title, 'Comments'));
  }
  const listPath = (wp.is_search() || (wp.is_archive() && query.queried)) && firstPagePath(wp);
  if (listPath) {
    const subject = wp.is_search() ? wp.get_search_query() : wp.get_the_archive_title();
    feeds.push(feed(feedPathFor(site, listPath), String(subject)));
  }
  return feeds;
}

function feedPathFor({ permalinks }: Site, path: string): string {
  return path.includes('?') ? addQueryParam(path, 'feed=rss2') : buildPath(permalinks, path, 'feed');
}
