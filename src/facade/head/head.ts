import { escapeUTF8 } from 'entities';
import { pageNumberOf } from '../../query/index.ts';
import { derived } from '../../support/index.ts';
import {
  type HeadTag,
  type Printed,
  publicAddress,
  readHeadTags,
  servesDocuments,
  withoutHeadTags,
  yoastHead,
} from '../../wordpress/index.ts';
import type { Facade } from '../facade.ts';
import { pageOf } from '../state.ts';
import { feedsOf } from './feeds.ts';
import { canonicalOf, descriptionOf, toLine } from './summary.ts';

/** What a page must not have twice, however many plugins print it. */
const SINGLE = /^(?:title|description|link:canonical|og:(?:title|description|url|type|site_name|locale)|twitter:card)$/;
/** What Yoast says of a first page, and is untrue of the later ones. */
const OF_FIRST_PAGE = /^(?:title|link:(?:canonical|prev|next)|og:url)$/;

const printedTags = derived(({ head }: Printed) => readHeadTags(head));

/** What WordPress's plugins print, and then what they have left out, unless they did so on purpose. */
export async function headOf(wp: Facade): Promise<string> {
  const { wordpress, site, query } = pageOf(wp);
  const [theirs, robots, image] = await Promise.all([
    query.printed?.head ?? yoastHead(wordpress, site, query),
    // WordPress has printed its own, or had it taken away on purpose.
    query.printed ? undefined : robotsOf(wp),
    imageOf(wp),
  ]);
  const isLater = !query.printed && pageNumberOf(query.vars) > 1;
  const tags = query.printed ? printedTags(query.printed) : readHeadTags(theirs);
  const seen = new Set<string>();
  const isUnwanted = ({ key }: HeadTag) => {
    const isRepeated = SINGLE.test(key) && seen.has(key);
    seen.add(key);
    // WordPress's own page has the word of every plugin, and Yoast's REST head only its own.
    return isRepeated || (isLater && OF_FIRST_PAGE.test(key)) || (key === 'robots' && robots?.includes('noindex'));
  };
  const unwanted = new Set(tags.filter(isUnwanted));
  const kept = tags.filter((tag) => !unwanted.has(tag));
  const ours = missingFrom(kept, wp, { robots, image, isLater });
  return `${ours.join('\n')}\n${withoutHeadTags(theirs, [...unwanted])}`;
}

interface Known {
  robots?: string;
  image?: string;
  /** Whether an SEO plugin's tags are those of the first page of this list or post. */
  isLater: boolean;
}

function missingFrom(given: HeadTag[], wp: Facade, { robots, image, isLater }: Known): string[] {
  const { site, query } = pageOf(wp);
  const { printed, indexing } = query;
  const told = (key: string) => given.find((tag) => tag.key === key)?.value;
  const meta = (attribute: string, values: Record<string, string | false | undefined>) =>
    Object.entries(values).map(
      ([key, content]) => content && told(key) === undefined && element('meta', { [attribute]: key, content }),
    );
  const link = (rel: string, href: string | undefined) =>
    href && told(`link:${rel}`) === undefined && element('link', { rel, href });

  const hasOpenGraph = given.some(({ key }) => key.startsWith('og:'));
  // On stock WordPress, the only tags given are Yoast's.
  const hasSeoPlugin =
    (!printed && given.length > 0) ||
    hasOpenGraph ||
    told('description') !== undefined ||
    printed?.removed?.includes('canonical');
  const post = wp.is_singular() && !wp.is_front_page() ? query.posts[0] : undefined;
  // WordPress gives every stored post a canonical link, so a page without one has had it taken out.
  const isStored = wp.is_singular() && (query.posts[0]?.id ?? 0) > 0;
  const isLeftOut = (hasSeoPlugin && !isLater) || (isStored && (printed || (indexing && !indexing.canonical)));
  const own = (isStored && indexing?.canonical) || canonicalOf(wp);
  const canonical = told('link:canonical') ?? (isLeftOut ? undefined : own);
  const title = told('title') ?? toLine(String(wp.wp_get_document_title()));
  const theirDescription = told('description') ?? told('og:description');
  const description = theirDescription ?? (descriptionOf(wp) || title);
  const openGraph = hasSeoPlugin
    ? hasOpenGraph && { 'og:description': theirDescription, 'og:url': canonical }
    : {
        'og:title': (post && toLine(post.title)) || title,
        'og:description': description,
        'og:url': canonical,
        'og:type': post ? 'article' : 'website',
        'og:site_name': toLine(site.name),
        'og:locale': wp.get_locale(),
        'og:image': image || site.icon,
      };
  const feeds = feedsOf(wp).filter(({ href }) => !given.some((tag) => tag.value === href));
  const isEmbeddable =
    post && isStored && publicAddress(site) && servesDocuments(site) && !printed?.removed?.includes('oembed');
  const oembed = `${publicAddress(site)}/?rest_route=/oembed/1.0/embed&url=${encodeURIComponent(canonicalOf(wp) ?? '')}`;
  return [
    told('title') === undefined && `<title>${wp.wp_get_document_title()}</title>`,
    ...meta('name', { description, robots }),
    link('canonical', canonical),
    ...meta('property', openGraph || {}),
    ...meta('name', { 'twitter:card': !hasSeoPlugin && (image ? 'summary_large_image' : 'summary') }),
    ...feeds.map((feed) => element('link', { rel: 'alternate', type: 'application/rss+xml', ...feed })),
    isEmbeddable && element('link', { rel: 'alternate', type: 'application/json+oembed', href: oembed }),
    link('icon', site.icon),
    link('apple-touch-icon', site.icon),
  ].filter((tag): tag is string => Boolean(tag));
}

async function robotsOf(wp: Facade): Promise<string> {
  const { wordpress, address, query, site } = pageOf(wp);
  const theirs = query.indexing?.robots;
  // A theme that states `blog_public` overrules the setting, which is often ticked only to hide the backend.
  const isOverruled =
    theirs?.includes('nofollow') &&
    Number(site.options.blog_public) &&
    (await wordpress.frontEnd.hasDiscourageSetting());
  if (theirs && !isOverruled) return theirs;
  if (await wordpress.frontEnd.discouragesCrawlers()) return 'noindex, nofollow';
  const isCopy = wp.is_search() || new URLSearchParams(address.search).has('replytocom');
  return `${isCopy ? 'noindex, follow, ' : ''}max-image-preview:large`;
}

async function imageOf(wp: Facade): Promise<string | undefined> {
  const { query, posts } = pageOf(wp);
  const post = wp.is_singular() ? query.posts[0] : undefined;
  if (!post || post.isProtected) return undefined;
  if (post.file?.mimeType.startsWith('image/')) return post.file.url;
  return (await wp.get_the_post_thumbnail_url(posts[0], 'large')) || undefined;
}

function element(name: string, attributes: Record<string, string>): string {
  const pairs = Object.entries(attributes).map(([attribute, value]) => ` ${attribute}="${escapeUTF8(value)}"`);
  return `<${name}${pairs.join('')}>`;
}
