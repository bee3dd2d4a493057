import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { testTheme } from 'wp-node/testing';

const theme = await testTheme({
  theme: fileURLToPath(new URL('..', import.meta.url)),
  posts: [
    { post_title: 'Hello', post_content: '<p>Welcome.</p>', terms: { category: ['News'] }, thumbnail: '/hello.jpg' },
    { post_title: 'Later', post_date: '2024-02-01 09:00:00' },
    { post_title: 'About', post_type: 'page' },
  ],
});

test.each([
  ['/', 200, 'Latest posts'],
  ['/hello/', 200, 'Hello'],
  ['/about/', 200, 'About'],
  ['/category/news/', 200, 'Category: <span>News</span>'],
  ['/?s=<b>', 200, 'Results for “&lt;b&gt;”'],
  ['/nowhere/', 404, 'Not found'],
])('%s has its heading', async (url, status, heading) => {
  expect(await theme.page(url)).toEqual({ status, html: expect.stringContaining(`<h1>${heading}</h1>`) });
});

test('the sidebar lists the newest posts first', async () => {
  expect((await theme.compose('Sections/Sidebar')).recent).toMatchObject([{ url: '/later/' }, { url: '/hello/' }]);
});

test('a search that finds nothing says so, and keeps its words', async () => {
  const { html } = await theme.page('/?s=zebra');
  expect(html).toContain('Nothing matches');
  expect(html).toContain('value="zebra"');
});

test('a title that is passed beats the one composed', async () => {
  expect(await theme.render('partials.page-header', { data: { title: 'Passed' } })).toContain('<h1>Passed</h1>');
});
