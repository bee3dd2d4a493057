import { escapeUTF8 } from 'entities';
import { publicUrlOf } from '../../links/index.ts';
import { type Awaitable, allReady, whenReady } from '../../support/index.ts';
import type { SourceHead } from '../../wordpress/index.ts';
import { currentPost, pageContextOf } from '../current-post.ts';
import type { Facade } from '../facade.ts';
import { canonicalUrl, metaDescription, toSingleLineText } from './canonical-and-description.ts';
import { feedLinks } from './feeds.ts';

/** The `<head>` HTML from WordPress's plugins, plus any missing elements that no plugin removed on purpose. */
export function renderHead(wp: Facade): Awaitable<string> {
  const page = pageContextOf(wp);
  return whenReady(allReady([page.templateTags.head(page), imageOf(wp)]), ([head, image]) => {
    const render = () => missingElements(head, wp, image).join('\n');
    return `${page.memoizeMarkup('head', [head, image, currentPost(wp)?.ID], render)}\n${head.html}`;
  });
}

function missingElements(head: SourceHead, wp: Facade, image: string | undefined): string[] {
  const { site, query } = pageContextOf(wp);
  const { tags: existing, robots, hasSeoPlugin, omittedLinks } = head;
  const existingValue = (key: string) => existing.find((tag) => tag.key === key)?.value;
  const meta = (attribute: string, values: Record<string, string | false | undefined>) =>
    Object.entries(values).map(
      ([key, content]) => content && existingValue(key) === undefined && element('meta', { [attribute]: key, content }),
    );
  const link = (rel: string, href: string | undefined) =>
    href && existingValue(`link:${rel}`) === undefined && element('link', { rel, href });

  const hasOpenGraph = existing.some(({ key }) => key.startsWith('og:'));
  const post = wp.is_singular() && !wp.is_front_page() ? query.posts[0] : undefined;
  const canonical =
    existingValue('link:canonical') ??
    (omittedLinks.includes('canonical') ? undefined : head.canonical || canonicalUrl(wp));
  const title = existingValue('title') ?? toSingleLineText(String(wp.wp_get_document_title()));
  const existingDescription = existingValue('description') ?? existingValue('og:description');
  const description = existingDescription ?? (metaDescription(wp) || title);
  const openGraph = hasSeoPlugin
    ? hasOpenGraph && { 'og:description': existingDescription, 'og:url': canonical }
    : {
        'og:title': (post && toSingleLineText(post.title)) || title,
        'og:description': description,
        'og:url': canonical,
        'og:type': post ? 'article' : 'website',
        'og:site_name': toSingleLineText(site.name),
        'og:locale': wp.get_locale(),
        'og:image': (image || site.icon).replace(/^\/(?!\/)/, (slash) => publicUrlOf(site) + slash),
      };
  const feeds = feedLinks(wp, omittedLinks).filter(({ href }) => !existing.some((tag) => tag.value === href));
  const isEmbeddable = post && post.id > 0 && publicUrlOf(site) && site.hasFeeds && !omittedLinks.includes('oembed');
  const oembed = `${publicUrlOf(site)}/?rest_route=/oembed/1.0/embed&url=${encodeURIComponent(canonicalUrl(wp) ?? '')}`;
  return [
    existingValue('title') === undefined && `<title>${wp.wp_get_document_title()}</title>`,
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

function imageOf(wp: Facade): Awaitable<string | undefined> {
  const { query, posts } = pageContextOf(wp);
  const post = wp.is_singular() ? query.posts[0] : undefined;
  if (!post || post.isProtected) return undefined;
  if (post.file?.mimeType.startsWith('image/')) return post.file.url;
  return whenReady(wp.get_the_post_thumbnail_url(posts[0], 'large'), (url) => url || undefined);
}

function element(name: string, attributes: Record<string, string>): string {
  const pairs = Object.entries(attributes).map(([attribute, value]) => ` ${attribute}="${escapeUTF8(value)}"`);
  return `<${name}${pairs.join('')}>`;
}
