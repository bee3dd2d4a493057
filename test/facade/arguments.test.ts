import fc from 'fast-check';
import { expect, it } from 'vitest';
import { descendantsOf } from '../../src/facade/markup/walker.ts';
import { cleanUrl, escapeKeepingEntities, escapeUrl } from '../../src/formatting/escape.ts';
import { testTheme } from '../../src/testing.ts';
import { composer, writeFolder } from '../support/theme.ts';

const POSTS = [
  { post_title: 'Hello', post_content: 'One<!--nextpage-->Two', post_date: '2024-01-15 12:00:00' },
  { post_title: 'Other', post_date: '2023-01-01 12:00:00' },
];

async function render(source, { url = '/hello/', files = {}, ...options } = {}) {
  const theme = writeFolder({ 'views/index.njk': source, ...files });
  return (await (await testTheme({ theme, posts: POSTS, ...options })).page(url)).html;
}

it('takes an undefined argument as not given, and prints nothing for none', async () => {
  const given =
    '{% set nothing = {}.nothing %}{{ wp_link_pages(before=nothing) }}{{ paginate_links(total=2, next_text=nothing) }}';
  expect(await render(given)).toBe(await render('{{ wp_link_pages() }}{{ paginate_links(total=2) }}'));
  expect(await render('{{ the_title(none, none) }}|{{ the_date("Y", none, none) }}')).toBe('Hello|2024');
});

it('prints no date for a format that is missing', async () => {
  expect(await render('{{ mysql2date(none, post.post_date) }}')).toBe('');
});

it.each(['1', '"1"', 'true'])('labels the home link of show_home=%s', async (value) => {
  expect(await render(`{{ wp_page_menu(show_home=${value}) }}`)).toContain('>Home</a>');
});

it("names months by the Gregorian calendar, whatever the language's own", async () => {
  expect(await render('{{ get_the_date("F") }}', { options: { language: 'fa_IR' } })).toBe('ژانویه');
});

it('gives a composer a promise from a tag that may need WordPress, even when it has no need', async () => {
  const Index = composer(`async with() {
    const { wp } = this;
    const asked = () => [wp.post_class(), wp.get_post_class(), wp.the_category(), wp.the_tags(), wp.the_author(), wp.the_post_thumbnail()];
    await Promise.all(asked());
    return { all: asked().every((answer) => answer instanceof Promise), refusal: wp.post_class('', {}).catch((error) => error.message) };
  }`);
  const html = await render('{{ all }} {{ refusal }}', { files: { 'composers/Index.ts': Index } });
  expect(html).toMatch(/^true A template tag was given an object that is not a post/);
});

it('shows a post of a custom type at its slug', async () => {
  const posts = [{ post_type: 'book', post_title: 'Dune' }];
  const files = { 'views/single-book.njk': 'Book: {{ the_title() }}' };
  expect(await render('', { url: '/dune/', posts, files })).toBe('Book: Dune');
});

it('keys a fragment by any expression, but by no object', async () => {
  const loop = (key) =>
    render(`{% for post in posts %}{% cache ${key} %}{{ the_title() }};{% endcache %}{% endfor %}`, { url: '/' });
  expect(await loop('("card" ~ post.ID)')).toBe('Hello;Other;');
  expect(await loop('post.post_title')).toBe('Hello;Other;');
  for (const key of ['key=post', 'key=[1, post]']) await expect(loop(key)).rejects.toThrow('such as post.ID');
});

it('escapes an address that looks plain as it would any other', () => {
  const address = fc.stringMatching(/^(\/|https?:\/\/|HTTP:\/\/)[\w./:?=#%&' -]*$/);
  const slowly = (url) => escapeKeepingEntities(cleanUrl(url)).replaceAll('&amp;', '&#038;');
  fc.assert(
    fc.property(address, (url) => escapeUrl(url) === slowly(url)),
    { seed: 1, numRuns: 1000 },
  );
});

it('lists descendants in order, and survives a circle of parents', () => {
  const items = [
    [2, 1],
    [3, 1],
    [4, 2],
    [1, 4],
  ].map(([id, parent]) => ({ id, parent }));
  expect(descendantsOf(1, items).map(({ id }) => id)).toEqual([2, 4, 1, 3]);
});
