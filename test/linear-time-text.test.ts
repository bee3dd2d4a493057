import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { matchesEtag, preferredEncoding } from '../src/assets/negotiation.ts';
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
import { tagsForPost } from '../src/invalidation/tags-for-posts.ts';
import { cookiesForWordPress } from '../src/links/cookies.ts';
import { rewriteEmbed } from '../src/links/embed.ts';
import { rewriteXml, withoutProtectedComments } from '../src/links/xml.ts';
import { readQueryString } from '../src/query/query-vars.ts';
import { cacheTagsForUrl, splitTrackingParams } from '../src/query/request-url.ts';
import { inferPermalinkStructure } from '../src/records/permalinks.ts';
import { toSlug } from '../src/records/slugs.ts';
import { extractJson } from '../src/rest/extract-json.ts';
import { toNotJsonError } from '../src/rest/response-errors.ts';
import { renderBlocks } from '../src/sources/plugin/block-views.ts';
import { withoutArrayParams } from '../src/sources/shared/resolve.ts';
import { toPostRecord } from '../src/sources/stock/records/post-record.ts';
import { guessQueryVars, matchesRewriteRule } from '../src/sources/stock/routing/rewrite-rules.ts';
import { phpFieldName } from '../src/support/php-field-name.ts';
import { percentDecode } from '../src/support/url.ts';
import {
  commentAnswered,
  cost,
  expectLinear,
  FLOOR_MILLISECONDS,
  links,
  post,
  site,
  tagsWith,
  toText,
} from './support/linear-time.ts';

const SEED = 1;
const RANDOM_SHAPES = 12;

function randomShapes(fragments) {
  const part = (minLength) => fc.string({ unit: fc.constantFrom(...fragments), minLength, maxLength: 3 });
  const shape = fc.tuple(part(0), fc.tuple(part(1)), part(0), fc.tuple(part(1)), part(0));
  return fc.sample(shape, { seed: SEED, numRuns: RANDOM_SHAPES });
}

const keyring = new PasswordCookies('secret', undefined);
const proxies = new TrustedProxies('10.0.0.0/8');
const secret = new SecretVerifier('secret', async () => {});
const structures = ['/%postname%/', '/%category%/%postname%/', '/%year%/%monthnum%/%postname%-%post_id%.html'];
const sites = structures.map((structure) => ({ ...site, permalinks: { ...site.permalinks, structure } }));

function postForm(type, body) {
  const request = new Request('http://front.test/', { method: 'POST', headers: { 'content-type': type }, body });
  const forms = new FormController({
    formService: { postAt: async () => undefined, fieldsInViews: () => [], fieldsInContent: async () => [] },
    passwordCookies: keyring,
    proxies,
  });
  return forms.handlePost({ req: { raw: request, url: request.url, path: '/' }, env: {} }, async () => {});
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
  'URLs in a script': [
    (code) => links.rewriteCode(`wp.test ${code}`),
    [...'"/:a% ', '\\', '\\/', '%2F', '%5C', '%3A', 'http', 'wp.test', '//wp.test', '%2F%2Fwp.test'],
    [[['//wp.test']], [['\\']], [['%5C']], ['//wp.test', ['/a']], [['%2F%2Fwp.test']]],
  ],
  'cookies for WordPress': [(text) => cookiesForWordPress(text, site.urls), HEADER, [[[',']], [['a,']], [['a=1;']]]],
  'links in HTML': [(html) => links.rewriteHtml(`=${html}`), LINKS, [...NESTED, ['<img srcset="', ['a,'], '">']]],
  'links in a head': [
    (html) => links.rewriteHtml(html),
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
