import { describe, expect, it } from 'vitest';
import { LinkRewriter } from '../../src/links/index.ts';

const stock = { home: 'https://cms.test', wordpress: 'https://cms.test', frontend: 'https://www.test' };
const both = (html) => [html('cms.test'), html('www.test')];

describe("a page's URL leads to the frontend in", () => {
  it.each(
    Object.entries({
      'an option': (host) => `<option value="https://${host}/a/">`,
      'a data attribute': (host) => `<div data-next="https://${host}/a/">`,
      'a form': (host) => `<form action="https://${host}/wp-comments-post.php">`,
      'JSON in an attribute': (host) => `<p data-a="{&quot;a&quot;:&quot;https:\\/\\/${host}\\/a\\/&quot;}">`,
      'a script': (host) => `<script>a = {"a":"https:\\/\\/${host}\\/a\\/", b: 'https://${host}'}</script>`,
      'JSON in JSON': (host) => `<script>"{\\"a\\":\\"https:\\\\\\/\\\\\\/${host}\\\\\\/a\\"}"</script>`,
      'percent-encoded JSON': (host) => `<script>decode('%22https%3A%5C%2F%5C%2F${host}%5C%2Fa%22')</script>`,
      'JSON-LD': (host) => `<script type="application/ld+json">{"@id":"https://${host}/#site"}</script>`,
      'a share link': (host) => `<a href="https://share.test/?u=https%3A%2F%2F${host}%2Fa%2F">`,
    }),
  )('%s', (_, html) => {
    const [before, after] = both(html);
    expect(new LinkRewriter(stock).rewriteHtml(before)).toBe(after);
  });
});

it.each([
  '<code>https://cms.test/a/</code>',
  '<textarea><a href="https://cms.test/a/"></textarea>',
  '<script>"https://cms.test.example/a/"</script>',
  '<script>"https://archive.test/https://cms.test/a/"</script>',
  '<a href="https://cms.test/wp-login.php">',
])('leaves %s', (html) => expect(new LinkRewriter(stock).rewriteHtml(html)).toBe(html));

it("finds the files of a site with Bedrock's folders", () => {
  const relay = {
    base: '',
    requests: true,
    media: false,
    codeFolders: ['https://cms.test/wp/wp-includes/', 'https://cms.test/app'],
    uploads: 'https://cms.test/app/uploads',
    restPrefix: 'wp-json',
    restRoutes: [],
    loginCookies: [],
  };
  const links = new LinkRewriter({ ...stock, frontend: '', wordpress: 'https://cms.test/wp', relay });
  for (const target of ['/wp/wp-includes/a.js', '/app/plugins/a/b.woff2', '/app/uploads/fonts/a.woff2']) {
    const path = links.toFrontend(`https://cms.test${target}`);
    expect([path[0], links.relayed.file(path).target]).toEqual(['/', target]);
  }
  const ajax = links.toFrontend('https://cms.test/wp/wp-admin/admin-ajax.php');
  expect(links.relayed.script(ajax)).toBe('/wp/wp-admin/admin-ajax.php');
  expect(links.toFrontend('https://cms.test/app/uploads/a.jpg')).toBe('https://cms.test/app/uploads/a.jpg');
});
