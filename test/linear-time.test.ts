import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { matchesEtag, preferredEncoding } from '../src/assets/negotiation.ts';
import { Cache } from '../src/cache/cache.ts';
import { listSitemapPaths } from '../src/cli/warm/sitemap.ts';
import { PageContext } from '../src/facade/page-context.ts';
import { formatSiteDate } from '../src/formatting/date.ts';
import { escapeKeepingEntities, escapeUrl } from '../src/formatting/escape.ts';
import { texturize } from '../src/formatting/texturize.ts';
import { readHeadTags } from '../src/html/head-tags.ts';
import { splitAtComments, toPlainText, trimWords } from '../src/html/text.ts';
import { SecretVerifier } from '../src/http/control/secret-verifier.ts';
import { FormController } from '../src/http/forms/form-controller.ts';
import { PasswordCookies } from '../src/http/forms/password-cookies.ts';
import { TrustedProxies } from '../src/http/trusted-proxies.ts';
import { parsePluralForms } from '../src/i18n/plural-forms.ts';
import { sprintf } from '../src/i18n/sprintf.ts';
import { Translations } from '../src/i18n/translations.ts';
import { tagsForPost } from '../src/invalidation/tags-for-posts.ts';
import { rewriteEmbed } from '../src/links/embed.ts';
import { LinkRewriter } from '../src/links/link-rewriter.ts';
import { rewriteXml, withoutProtectedComments } from '../src/links/xml.ts';
import { queryForObject } from '../src/query/main-query.ts';
import { readQueryString } from '../src/query/query-vars.ts';
import { cacheTagsForUrl, splitTrackingParams } from '../src/query/request-url.ts';
import { comparePosts } from '../src/records/compare-posts.ts';
import { inferPermalinkStructure } from '../src/records/permalinks.ts';
import { toSlug } from '../src/records/slugs.ts';
import { extractJson } from '../src/rest/extract-json.ts';
import { fetchAllPages } from '../src/rest/pagination.ts';
import { toNotJsonError } from '../src/rest/response-errors.ts';
import { renderBlocks } from '../src/sources/plugin/block-views.ts';
import { withoutArrayParams } from '../src/sources/shared/resolve.ts';
import { submitComment } from '../src/sources/shared/submit-comment.ts';
import { fixCurrentPageLinks } from '../src/sources/stock/records/current-page-links.ts';
import { fetchMenuItems } from '../src/sources/stock/records/menus.ts';
import { toPostRecord } from '../src/sources/stock/records/post-record.ts';
import { guessQueryVars, matchesRewriteRule } from '../src/sources/stock/routing/rewrite-rules.ts';
import { stockSource } from '../src/sources/stock/source.ts';
import { phpFieldName } from '../src/support/php-field-name.ts';
import { percentDecode } from '../src/support/url.ts';
import { toFixtureRecords, toSite } from '../src/testing/fixtures.ts';
import { memorySource } from '../src/testing/memory-source.ts';
import { WordPress } from '../src/wordpress/wordpress.ts';
import { serveOnce } from './support/wordpress.ts';

/** Ten times the input costs 10 times as much if the work is linear, and 100 times if it is quadratic. */
const MOST_GROWTH = 35;
/** Work this short is within the noise of the clock and the garbage collector. */
const FLOOR_MILLISECONDS = 25;
/** Later attempts are larger: work that grows up to a limit, such as the depth of HTML, is linear only beyond it. */
const ATTEMPTS = [1, 1, 2, 4];
const HOPELESS_MILLISECONDS = 3000;
const SEED = 1;
const RANDOM_SHAPES = 12;

/** Processor time, which other processes do not add to. */
async function cost(work, input, times = 1) {
  const before = process.cpuUsage();
  for (let done = 0; done < times; done += 1) await work(input);
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000 / times;
}

async function expectLinear(work, make, size) {
  let [spent, allowed] = [0, 0];
  for (const scale of ATTEMPTS) {
    spent = await cost(work, make(scale * size));
    if (spent <= FLOOR_MILLISECONDS) return;
    allowed = MOST_GROWTH * (await cost(work, make((scale * size) / 10), 3));
    if (spent <= allowed || spent > HOPELESS_MILLISECONDS) break;
  }
  expect(spent, `milliseconds for ${JSON.stringify(make(20)).slice(0, 200)}`).toBeLessThanOrEqual(allowed);
}

/** A shape lists the parts of a text. Those in brackets are repeated, to `size` characters each. */
function toText(shape, size) {
  return shape.map((part) => (Array.isArray(part) ? part[0].repeat(Math.ceil(size / part[0].length)) : part)).join('');
}

function randomShapes(fragments) {
  const part = (minLength) => fc.string({ unit: fc.constantFrom(...fragments), minLength, maxLength: 3 });
  const shape = fc.tuple(part(0), fc.tuple(part(1)), part(0), fc.tuple(part(1)), part(0));
  return fc.sample(shape, { seed: SEED, numRuns: RANDOM_SHAPES });
}

const content = toFixtureRecords([{ title: 'Hello', slug: 'hello' }]);
const [post] = content.posts;
const site = toSite(content, {});
const links = new LinkRewriter({ home: 'http://wp.test', wordpress: 'http://wp.test', frontend: 'http://front.test' });
const keyring = new PasswordCookies('secret', undefined);
const proxies = new TrustedProxies('10.0.0.0/8');
const secret = new SecretVerifier('secret', async () => {});
const translations = new Translations('no-such-folder');
const structures = ['/%postname%/', '/%category%/%postname%/', '/%year%/%monthnum%/%postname%-%post_id%.html'];
const sites = structures.map((structure) => ({ ...site, permalinks: { ...site.permalinks, structure } }));

/** The template tags on the post's page, with `source` answering for WordPress. */
function tagsWith({ source, options, search = '', query }) {
  const own = { ...site, options: { ...site.options, ...options } };
  const wordpress = new WordPress({
    cache: new Cache({ budget: 2 ** 28, grace: 0 }),
    discover: async () => own,
    createSource: (wordpress, connection) => ({
      ...stockSource(wordpress, connection, { checksPages: false }),
      ...memorySource(content),
      ...source,
    }),
  });
  const read = { tags: [], expires: Infinity };
  const page = new PageContext({
    wordpress,
    site: { value: own, dependencies: read },
    query: { value: { ...queryForObject({ kind: 'post', record: post }), ...query }, dependencies: read },
    url: { path: '/hello/', search },
    isCanonical: true,
    translations,
    renderBlock: () => undefined,
  });
  return page.facade(page.posts[0]);
}

function postForm(type, body) {
  const request = new Request('http://front.test/', { method: 'POST', headers: { 'content-type': type }, body });
  const forms = new FormController({
    formService: { postAt: async () => undefined },
    passwordCookies: keyring,
    proxies,
  });
  return forms.handlePost({ req: { raw: request, url: request.url, path: '/' } }, async () => {});
}

function commentAnswered(body, fields = {}) {
  const client = {
    url: 'http://wp.test',
    fetchFromHost: async () => ({ status: 409, headers: {}, body: Buffer.from(body) }),
  };
  return submitComment({ client, site }, memorySource(content), { post: 1, fields, userAgent: '' });
}

function restPost(text) {
  const [excerpt, content = excerpt] = text.split('|');
  return toPostRecord({ link: '/a/', excerpt: { rendered: excerpt }, content: { rendered: content } }, site, links);
}

function orRefused(work, message) {
  try {
    work();
  } catch (error) {
    if (!error.message.includes(message)) throw error;
  }
}

const BLOCK = `<!--wp-node:${btoa('["core/group",{}]')}-->`;
const PART = '--b\r\nContent-Disposition: form-data; name="a"\r\n\r\n';
const HTML = [...`<>"'=/& \na`, '<b>', '</b>', '</i>', '<p>', '</p>', '<svg>', '<form>', '<!--', '-->', '&amp;'];
const LINKS = [...HTML, '<a href="', '<img srcset="', 'http://wp.test/', ', '];
const XML = [...HTML, '<item>', '</item>', '<link>', '<content>', '<![CDATA[', ']]>', '<?xml-stylesheet href="/a"?>'];
const ADDRESS = [...'/.-?&=#%[+,1a', '%ff', '%c3%a9', '%0', 'page/', 'wp-', 'utm_', '.php', 'http://wp.test'];
const HEADER = [...' ,;="\\:.[]1a', 'q=', 'gzip', '10.0.0.1', '::', 'wp-node-unlock-1=', 'Bearer ', 'v1,'];
const NESTED = [[['<b>']], [['<b>'], ['</i>']], [['<svg>'], ['</clippath>']], ['<form>', ['<b>'], ['<form>']]];

const moved = (text) => `${text}/`;
const inXml = (xml) => rewriteXml(xml, { url: moved, html: moved, stylesheet: moved, self: '/feed/' });

/** What reads text, the fragments that mean something to it, the shapes that are hardest for it, and their size. */
const READERS = {
  'a form field’s name': [phpFieldName, [...' .[]\0a'], [[['[']], [[' '], 'a']]],
  'a form': [
    (body) => postForm('application/x-www-form-urlencoded', body),
    [...'&=+%a', '%ff', 'comment='],
    [[['a=&']]],
  ],
  'a multipart form': [
    (body) => postForm('multipart/form-data; boundary=b', body),
    [...'-" ;a', '\r\n', '--b', PART, 'Content-Type: '],
    [
      [[`${PART}a\r\n`], '--b--'],
      [PART, ['\r\n--']],
      ['--b\r\nContent-Type: a', [' '], 'a\r\n\r\n'],
    ],
  ],
  'a form’s type': [(text) => postForm(`multipart/form-data${text}`, PART), HEADER, [[[';a=a']], [';', [' '], 'a']]],
  cookies: [(cookie) => keyring.passwordFor(1, new Headers({ cookie })), HEADER, [['a=', [' '], 'a'], [['a=1;']]]],
  'X-Forwarded-For': [
    (hops) => proxies.clientIp(new Headers({ 'x-forwarded-for': hops }), { address: '10.0.0.1' }),
    HEADER,
    [[['10.0.0.1,'], '10.0.0.1'], ['[', [']:1'], 'a'], [['1:']]],
  ],
  'Accept-Encoding and If-None-Match': [(text) => [preferredEncoding(text), matchesEtag(text, 'W/"a"')], HEADER, []],
  'a webhook’s credentials': [
    (text) => {
      secret.isBearer(text);
      const timestamp = String(Math.floor(Date.now() / 1000));
      return secret.isSigned('{}', { 'webhook-id': 'a', 'webhook-timestamp': timestamp, 'webhook-signature': text });
    },
    HEADER,
    [['Bearer', [' ']], [['v1,a ']]],
  ],
  'a path': [
    (path) => sites.map((one) => [guessQueryVars(`/${path}`, one), matchesRewriteRule(`/${path}`, one)]),
    ADDRESS,
    [],
  ],
  'a query string': [
    (text) => [
      cacheTagsForUrl(splitTrackingParams('/', `?${text}`).url),
      readQueryString(`?${text}`, site),
      withoutArrayParams(`?${text}`),
    ],
    ADDRESS,
    [],
  ],
  'a slug': [toSlug, [...ADDRESS, '\ud800', ' '], [[['-'], 'a']]],
  'a link': [(url) => links.toFrontend(`http://wp.test/${url}`), ADDRESS, [[['a/']], ['?', ['+']]]],
  esc_url: [escapeUrl, ADDRESS, [['/', ['%0'], ['aa']]]],
  esc_html: [escapeKeepingEntities, [...HTML, '#', ';'], [[['&a']]]],
  wptexturize: [texturize, [...`'"1x.,- &a<>`], [[['a']], [['1.']], [['1"']], ["'", ['1']]]],
  wpautop: [
    (text) => tagsWith({}).wpautop(text),
    [...' \n\r\t<a'],
    [
      ['a', [' '], 'a'],
      ['a', ['\t '], 'a\n'],
    ],
  ],
  'JSON among noise': [
    extractJson,
    [...'[]{}"\\ \n<1,:', '{"a":', '[1]'],
    [[['[']], [['[1,']], [['[1]\n'], [' ']], [['['], 'x', [']']]],
  ],
  'links in HTML': [(html) => links.rewriteHtml(`=${html}`), LINKS, [...NESTED, ['<img srcset="', ['a,'], '">']]],
  'links in a head': [
    (html) => links.rewriteHead(html),
    LINKS,
    [['<script type="application/ld+json">', ['['], [']']]],
  ],
  'the tags of a head': [readHeadTags, [...HTML, '<title>', '<meta name="'], NESTED],
  'HTML as text': [(html) => [toPlainText(html), trimWords(html, 55, '')], HTML, NESTED],
  'a post’s pages': [
    (html) => splitAtComments(html, /^nextpage$/),
    [...HTML, '<!--nextpage-->'],
    [
      [['<b>'], ['<!--nextpage-->']],
      ['<p><a title="', ['a'], '">', ['<!--nextpage-->']],
    ],
  ],
  'a post’s blocks': [
    (html) => renderBlocks(BLOCK + html, () => undefined),
    [...HTML, BLOCK, '<!--/wp-node-->'],
    [[[`${BLOCK}<div>`]], [[BLOCK], ['<p>a</p>']]],
  ],
  'a post from REST': [
    (text) => tagsForPost(restPost(text), site),
    [...HTML, '|', 'class="', 'wp-image-1', '&#8211;'],
    [[['a'], 'b', ['a'], '|', ['a'], ['a'], ['a']]],
  ],
  'an embed': [
    (html) => rewriteEmbed(html, links),
    [...LINKS, '<textarea>', '</textarea>', '<input value="http'],
    [['<svg>', ['<textarea>'], ['&amp;'], ['</textarea>']]],
  ],
  'a feed': [inXml, XML, [...NESTED, [['<a rel="self">']]]],
  'a feed of comments': [
    (xml) => withoutProtectedComments(`post_password${xml}`),
    [...XML, '<guid>#comment-1</guid>'],
    [[['<item>'], '<guid>#comment-1</guid>', ['name=']]],
  ],
  'an error page': [
    (html) => toNotJsonError({ site: '', route: '' }, { status: 500, headers: {}, body: Buffer.from(html) }),
    [...HTML, '<title', 'Warning:'],
    [[['<title']]],
  ],
  'a refused comment': [commentAnswered, [...'"\\ \naU', '"message":', '\\u', '\\N'], [['"message":"', ['\n'], '"']]],
  'a format for sprintf': [
    (format) => orRefused(() => sprintf(format, 1), 'has no argument'),
    [...`%0'19$.- dfs`],
    [['%', ['0']], [["%'"]], ['%', ['9'], 'd'], ['%.', ['9'], 'f'], ['%.', ['9'], 'e']],
  ],
  'a plural rule': [
    (rule) => orRefused(() => parsePluralForms(`plural=${rule}`)(2), 'is not a rule'),
    [...'n1()!?:+ ', '==', '||'],
    [
      [['n+'], 'n'],
      [['('], 'n', [')']],
      [['!'], 'n'],
      [['n?1:'], 'n'],
    ],
  ],
  'a date format': [(format) => formatSiteDate(site, format, post.date), [...'\\dFjS .|cU'], []],
  'a date': [
    (date) => formatSiteDate({ ...site, timezone: 'Europe/Berlin' }, 'c T I', date),
    [...'01-: T', '2024-01-01'],
    [[['0']]],
  ],
  'a permalink': [
    (path) => inferPermalinkStructure([{ id: 1, slug: 'a', date: '2001-02-03 04:05:06', path: `/${path}` }]),
    [...'/-.ab', '%c3'],
    [[['b-']], [['b/']]],
    8000,
  ],
};

describe('text ten times as long costs about ten times as much, and throws nothing', () => {
  test.each(Object.entries(READERS))('%s', async (_, [read, fragments, hardest, longest = 60_000]) => {
    for (const shape of hardest) await expectLinear(read, (size) => toText(shape, size), longest);
    for (const shape of randomShapes(fragments)) await expectLinear(read, (size) => toText(shape, size), longest / 4);
  });
});

const times = (count, make) => Array.from({ length: count }, (_, at) => make(at + 1));
const chain = (record) => (count) => times(count, (id) => ({ ...record, id, parent: id - 1 }));
const pairs = (record) => (count) => times(count, (id) => ({ ...record, id, parent: id % 2 ? 0 : id - 1 }));
const parameters = (count) => times(count, (id) => `query-${id}-page=1`).join('&');

const COMMENT = { post: post.id, type: 'comment', user: 0, author: 'A', avatar: '', content: '', date: post.date };
const TERM = { taxonomy: 'category', slug: 'a', name: 'A', link: '/a/', description: '', count: 1 };
const ITEM = { title: 'A', url: '/a/', type: 'post_type', object: 'post', objectId: post.id, classes: [] };
const REST_ITEM = { title: {}, type: 'post_type', object: 'gone', classes: [], xfn: [] };
const PAGE = { id: 0, type: 'page', title: 'A', link: '/a/', slug: 'a', date: post.date, content: '', terms: {} };

const withComments = (all, options) => tagsWith({ source: { comments: async () => all }, options });
const withTerms = (all) => tagsWith({ source: { terms: async () => all } });
const withPages = (posts) => tagsWith({ source: { posts: async () => ({ posts, total: posts.length }) } });

/** What reads many things, how to make that many, and how many are enough to tell. */
const LISTS = {
  'replies to replies': [(all) => withComments(all).wp_list_comments(), chain(COMMENT), 5000],
  'links to paged comments': [
    async (all) => {
      const wp = withComments(all, { page_comments: 1 });
      for (const comment of await wp.get_approved_comments(post.id)) await wp.get_comment_link(comment);
    },
    pairs(COMMENT),
    2000,
  ],
  'a link to the last of many replies': [
    (all) => withComments(all, { page_comments: 1 }).get_comment_link({ comment_ID: 0, comment_post_ID: post.id }),
    chain(COMMENT),
    20_000,
  ],
  'pages within pages': [(all) => withPages(all).wp_list_pages(), chain(PAGE), 10_000],
  'pages left out': [(all) => withPages(all).get_pages({ exclude_tree: 1 }), chain(PAGE), 20_000],
  'terms within terms': [(all) => withTerms(all).get_term_children(1, 'category'), chain(TERM), 10_000],
  'terms left out': [(all) => withTerms(all).get_categories({ exclude_tree: 1 }), chain(TERM), 20_000],
  'a menu': [
    (items) => {
      const menus = async () => [{ id: 1, slug: 'a', name: 'A', locations: [] }];
      return tagsWith({ source: { menus, menuItems: async () => ({ items, hidden: [] }) } }).wp_nav_menu();
    },
    pairs(ITEM),
    10_000,
  ],
  'a menu from REST': [
    (data) => fetchMenuItems({ client: { get: async () => ({ data, total: 1 }) }, site, links }, { id: 1 }),
    (count) => times(count, (id) => ({ ...REST_ITEM, id, object_id: id })),
    30_000,
  ],
  'posts in a given order': [
    (ids) => {
      const query = { ids };
      const posts = ids.map((id) => ({ id: ((id * 7919) % ids.length) + 1 }));
      posts.sort((one, other) => comparePosts(one, other, [['include', 'asc']], query));
    },
    (count) => times(count, (id) => id),
    10_000,
  ],
  'parameters in links to other pages': [
    (search) => tagsWith({ search: `?${search}`, query: { pages: 3 } }).paginate_links(),
    parameters,
    3000,
  ],
  'parameters in a block’s link': [
    (search) => fixCurrentPageLinks(`<a href="?_locale=site&${search}">`, 'http://wp.test/a/'),
    parameters,
    10_000,
  ],
  'fields of a comment': [
    (fields) => commentAnswered('', fields),
    (count) => Object.fromEntries(times(count, (id) => [`field[${id}]`, 'a'])),
    20_000,
  ],
  'numbers in a slug that are also in its date': [
    (slug) => inferPermalinkStructure([{ id: 1, slug, date: '2001-01-01 01:01:01', path: `/${slug}/` }]),
    (count) => times(count, () => '01').join('-'),
    10,
  ],
};

describe('ten times as many cost about ten times as much', () => {
  test.each(Object.entries(LISTS))('%s', (_, [read, make, count]) => expectLinear(read, make, count));

  test('elements in a sitemap', async () => {
    const server = await serveOnce(({ url }, response) => {
      response.end(`<urlset><url><loc>/a/</loc></url>${toText([['<b>'], ['</i>']], Number(url.slice(1)))}`);
    });
    await expectLinear(
      (path) => listSitemapPaths(server, path),
      (size) => `/${size}`,
      100_000,
    );
  });
});

describe('a large number costs no more than its digits', () => {
  test('of pages', async () => {
    const wp = tagsWith({ query: { pages: 2e8, vars: { paged: '1000' } } });
    const numbers = () => toPlainText(String(wp.paginate_links({ prev_next: false, mid_size: 1 }))).split('\n');
    expect(numbers()).toEqual(['1', '…', '999', '1,000', '1,001', '…', '200,000,000']);
    expect(await cost(numbers)).toBeLessThan(4 * FLOOR_MILLISECONDS);
  });

  test('in X-WP-Total', async () => {
    let requests = 0;
    const get = async (_, { offset = 0 }) => {
      requests += 1;
      return { data: offset < 25_000 ? times(100, (id) => offset + id) : [], total: 1e7 };
    };
    expect((await fetchAllPages({ get }, '/wp/v2/comments', {})).data).toEqual(times(25_000, (id) => id));
    expect(requests).toBeLessThan(500);
  });
});

const brackets = (count) => `${'['.repeat(count)}${'1,'.repeat(100_000)}`;
const entries = (count) => `post_password${'<item>'.repeat(count)}<guid>#comment-1</guid>${'name='.repeat(100_000)}`;

// These would be linear in any case, but with a factor that the text can choose.
test.each([
  ['bytes that are no UTF-8', percentDecode, '%41a'.repeat(30_000), '%ffa'.repeat(30_000), 4],
  ['brackets that are never closed', extractJson, brackets(1), brackets(2000), 100],
  ['entries within entries', withoutProtectedComments, entries(1), entries(500), 10],
])('%s cost little more than other text of that length', async (_, read, usual, odd, factor) => {
  const least = async (text) => Math.min(await cost(read, text), await cost(read, text), await cost(read, text));
  expect(await least(odd)).toBeLessThan(Math.max(FLOOR_MILLISECONDS, factor * (await least(usual))));
});

test('markup beyond the limits of depth keeps its text and its links', async () => {
  const [opening, closing] = ['<div>'.repeat(600), '</div>'.repeat(600)];
  const html = (host) => `${opening}<a href="http://${host}/a/">one</a>${closing}<script>hidden</script> two`;
  expect(links.rewriteHtml(html('wp.test'))).toBe(html('front.test'));
  expect(toPlainText(html('wp.test'))).toBe('one two');

  const renderBlock = async ({ html }) => `(${html})`;
  const blocks = `${`${BLOCK}a`.repeat(40)}${'b<!--/wp-node-->'.repeat(40)}c`;
  const rendered = `${'(a'.repeat(32)}${'a'.repeat(8)}${'b'.repeat(8)}${'b)'.repeat(32)}c`;
  expect(await renderBlocks(blocks, renderBlock)).toBe(rendered);
});
