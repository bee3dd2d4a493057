import { escapeUTF8 } from 'entities';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { LinkRewriter } from '../../src/links/link-rewriter.ts';
import { rewriteXml } from '../../src/links/xml.ts';
import { useConnectedWordPress } from '../support/connected.ts';
import { read } from '../support/crawl.ts';

const seed = 20_240_611;
const joined = (piece: fc.Arbitrary<string>, glue: string, maxLength: number) =>
  fc.array(piece, { maxLength }).map((pieces) => pieces.join(glue));
const either = (...usual: string[]) =>
  fc.oneof(
    { weight: 5, arbitrary: fc.constantFrom(...usual) },
    fc.string({ unit: 'grapheme', maxLength: 6 }).map(encodeURIComponent),
    fc.string({ maxLength: 6 }),
  );

const segment = either(
  ...['about', 'category', 'walks', 'tag', 'author', 'search', 'page', '2', '0', '2024', '13', '99999999999999999999'],
  ...['feed', 'atom', 'embed', 'trackback', 'wp-sitemap.xml', 'robots.txt', 'index.php', 'comment-page-2'],
  ...['wp-admin', 'wp-login.php', 'wp-content', 'uploads', 'wp-json', '__proto__', 'constructor'],
  ...[
    '',
    '..',
    '%2e%2e',
    '%2f',
    '%5c',
    '\\',
    '%00',
    '%0d%0a',
    '%',
    '%ff',
    'other.test',
    '@other.test',
    '%2f%2fother.test',
  ],
);
const variable = either(
  ...['p', 'page_id', 'name', 'pagename', 'cat', 'tag', 'author', 'm', 'year', 'monthnum', 'day', 's', 'paged', 'page'],
  ...['post_type', 'taxonomy', 'term', 'orderby', 'feed', 'embed', 'sitemap', 'url', 'name[]', 's[]', 'feed[]', 'm[a]'],
);
const parameter = fc.tuple(variable, fc.oneof(segment, fc.constantFrom('-1', '1,2', 'rss2', '//other.test/')));
const address = fc
  .tuple(
    joined(segment, '/', 4),
    joined(
      parameter.map((pair) => pair.join('=')),
      '&',
      2,
    ),
  )
  .map(([path, query]) => `/${path}${query && `?${query}`}`);

describe('any address gets an answer or a 4xx, and is never sent to another site', () => {
  const wordpress = useConnectedWordPress();

  it.each([
    ['on stock WordPress', { secret: undefined }],
    ['with the plugin', {}],
  ])('%s', async (_, settings) => {
    const site = await wordpress.frontend({ 'views/index.njk': '{{ wp_head() }}' }, settings);
    const property = fc.asyncProperty(address, async (path) => {
      const { status, headers } = await site.get(path);
      expect(status).toBeLessThan(500);
      const target = new URL(headers.get('location') ?? '/', 'http://frontend.test');
      expect(['http://frontend.test', wordpress.url]).toContain(target.origin);
    });
    await fc.assert(property, { seed, numRuns: 50, endOnFailure: true });
  });
});

describe('link rewriting', () => {
  const home = 'https://cms.test/blog';
  const frontend = 'https://www.site.test';
  const links = new LinkRewriter({ home, wordpress: home, frontend });
  const start = fc.constantFrom(
    home,
    'http://www.cms.test/blog',
    '//cms.test/blog',
    `${home}s`,
    'https://other.test',
    '',
  );
  const url = fc.tuple(start, address).map((parts) => parts.join(''));
  const debris = fc.constantFrom(
    ...['<', '>', '"', "'", '=', '&', ' ', '/>', '<a href=', '<link>', '</link>', '<item>', '<description>'],
    ...['<![CDATA[', ']]>', '<!--', '-->', '<?xml-stylesheet href="', '?>', '<script type="application/ld+json">'],
  );
  const inXml = (xml: string, by = links) =>
    rewriteXml(xml, {
      url: (link) => by.toFrontend(link),
      html: (html) => by.rewriteHtml(html),
      stylesheet: (link) => link,
      self: '/feed/',
    });
  const check = (property: fc.IProperty<unknown>) => fc.assert(property, { seed, numRuns: 500 });

  it('never makes a root-relative link that leads to another host', () => {
    const relative = new LinkRewriter({ home, wordpress: home, frontend: '' });
    check(
      fc.property(address, (path) => {
        expect([frontend, 'https://cms.test']).toContain(new URL(relative.toFrontend(home + path), frontend).origin);
      }),
    );
  });

  it('changes the address in a page, and nothing around it', () => {
    check(
      fc.property(url, fc.string().map(escapeUTF8), (link, text) => {
        const html = links.rewriteHtml(`<p title="${text}">${text}<a href="${escapeUTF8(link)}" id=a>${text}</a></p>`);
        expect(read(html).links).toEqual([links.toFrontend(link)]);
        expect(html.startsWith(`<p title="${text}">${text}<a href="`) && html.endsWith(`" id=a>${text}</a></p>`)).toBe(
          true,
        );
      }),
    );
  });

  it("moves a feed's links, and never its ids", () => {
    const plain = address.map((path) => home + path.replace(/\s/g, ''));
    check(
      fc.property(plain, (link) => {
        const ids = `<guid>${escapeUTF8(link)}</guid><id>${escapeUTF8(link)}</id>`;
        const anchor = `<a href="${escapeUTF8(link)}">`;
        const xml = inXml(
          `<item>${ids}<link>${escapeUTF8(link)}</link><link href="${escapeUTF8(link)}"/><content><![CDATA[${anchor}]]></content><content>${escapeUTF8(anchor)}</content></item>`,
        );
        expect(xml).toContain(ids);
        expect(read(xml, true).links).toEqual(Array(4).fill(links.toFrontend(link)));
      }),
    );
  });

  it('leaves broken markup as it is where it has no address to move', () => {
    const unrelated = new LinkRewriter({ home: 'https://unused.test', wordpress: 'https://unused.test', frontend });
    const piece = fc.oneof(debris, fc.constantFrom(`${home}/a`, 'word', 'é'));
    check(
      fc.property(joined(piece, '', 20), (markup) => {
        fc.pre(!/href=["' ]*\//.test(markup));
        expect([unrelated.rewriteHtml(markup), inXml(markup, unrelated)]).toEqual([markup, markup]);
        for (const moved of [links.rewriteHtml(markup), inXml(markup)]) {
          expect(moved.split('word').length).toBe(markup.split('word').length);
        }
      }),
    );
  });
});
