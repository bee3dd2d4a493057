import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { filesIn } from '../support/docs.ts';
import { frontend, openFrontend } from '../support/frontend.ts';
import { composer } from '../support/theme.ts';
import { submit } from '../support/visitors.ts';
import { serveOnce, useWordPress } from '../support/wordpress.ts';

const wordpress = useWordPress();
const THEME = {
  'views/index.njk': 'page {{ get_the_ID() }}',
  'views/404.njk': 'themed 404',
  'views/print.njk': '{{ the_title() }}|{{ trail.ID }}|{{ composed }}|{{ route("print", { trail: post, x: "a b" }) }}',
  'composers/Print.ts': composer('composed() { return this.wp.is_single(); }'),
  'public/a.txt': 'static',
  'providers/Broken.ts': `export default { boot() { throw new Error('out of order'); } };`,
  'theme.ts': `const errors = [];
    const mark = (word) => async ({ state }, next) => { state.trail = (state.trail ?? '') + word; return next(); };
    export default {
      onError: (error) => errors.push(error.message),
      boot({ routes, route }) {
        routes.use(async ({ request }, next) => {
          if (request.headers.has('x-unwelcome')) return new Response('go away', { status: 403 });
          const response = await next();
          response.headers.set('x-wrapped', 'yes');
          return response;
        });
        routes.get('/errors', () => errors);
        routes.get('/fail', () => { throw new Error('route failed'); });
        routes.get('/echo/:word/:count{[0-9]+}?', ({ params: { word, count } }) => ({ word, count })).name('echo');
        routes.get('/links', () => [route('echo', { word: 'a/b' }), route('echo', { word: 'a', count: 2 }), route('shop.home', { tenant: 'x' })]);
        routes.get('/text', ({ request }) => new URL(request.url).searchParams.get('say'));
        routes.get('/print/:trail', ({ app }) => app.views.make('print')).name('print').bind('trail', { type: 'trail' });
        routes.get('/regions/:id', ({ wp, bound }) => [bound.id.slug, wp.is_tax('region')]).bind('id', { taxonomy: 'region', by: 'id' });
        for (const verb of ['post', 'put', 'patch', 'delete']) routes[verb]('/thing', async ({ request }) => verb + ' ' + (await request.text()));
        routes.group({ prefix: '/a', middleware: [mark('1')] }, (routes) =>
          routes.group({ prefix: 'b', middleware: [mark('2')] }, (routes) => routes.get('/', ({ state }) => state.trail).middleware(mark('3'))));
        routes.group({ host: ':tenant.shop.test', name: 'shop.' }, (routes) => routes.get('/about', ({ params }) => params.tenant).name('home'));
      },
    };`,
};
let site: Awaited<ReturnType<typeof openFrontend>>;
beforeAll(async () => {
  site = await openFrontend(wordpress.url, THEME);
});
afterAll(() => site.close());

describe('routes', () => {
  it.each([
    ['/echo/caf%C3%A9', 200, '{"word":"café"}'],
    ['/echo/a/', 200, '{"word":"a"}'],
    ['/echo/a/12/', 200, '{"word":"a","count":"12"}'],
    ['/echo/a/x', 404, 'themed 404'],
    ['/links', 200, '["/echo/a%2Fb","/echo/a/2","//x.shop.test/about"]'],
    ['/print/raven-edge', 200, 'Raven Edge|44|true|/print/raven-edge?x=a+b'],
    ['/print/no-such-trail', 404, 'themed 404'],
    ['/regions/999', 404, 'themed 404'],
    ['/a/b', 200, '123'],
    ['/about/', 200, 'page 9'],
  ])('%s', async (path, status, text) => {
    expect(await site.get(path)).toMatchObject({ status, text });
  });

  it('binds a term, matches a host, and sends a string as text', async () => {
    const id = await wordpress.php(`return get_term_by('slug', 'uplands', 'region')->term_id;`);
    expect(await site.text(`/regions/${id}`)).toBe('["uplands",true]');
    expect(await (await site.app.fetch(new Request('http://acme.shop.test/about/'))).text()).toBe('acme');
    expect((await site.get('/text?say=<script>')).headers.get('content-type')).toMatch(/^text\/plain/);
  });

  it("takes every verb, a form's _method, and no body that is too large", async () => {
    const send = async (method, body) => (await site.fetch('/thing', { method, body })).text();
    expect([
      await send('PUT', 'a'),
      await send('PATCH', 'b'),
      await send('POST', new URLSearchParams('_method=delete&c=1')),
    ]).toEqual(['put a', 'patch b', 'delete _method=delete&c=1']);
    expect(await send('POST', 'x'.repeat(2 ** 20 + 1))).toMatch(/over 1 MB/);
  });
});

it('runs middleware around cached pages and static files, but not the webhook', async () => {
  await site.get('/guides/');
  const cached = await site.get('/guides/');
  expect([cached.hit, cached.headers.get('x-wrapped')]).toEqual([true, 'yes']);
  const statuses = await Promise.all(
    ['/guides/', '/a.txt', '/_wp-node/health'].map(
      async (path) => (await site.get(path, { 'x-unwelcome': '1' })).status,
    ),
  );
  expect(statuses).toEqual([403, 403, 200]);
});

it('offers a CDN no page that passed middleware with a cookie', async () => {
  const guarded = await frontend(wordpress.url, {
    'views/index.njk': '',
    'theme.ts': 'export default { onPurge() {}, boot: ({ routes }) => routes.use((_, next) => next()) };',
  });
  const control = async (headers) => (await guarded.get('/about/', headers)).headers.get('cache-control');
  expect([await control(), await control({ cookie: 'member=1' })]).toEqual([
    expect.stringContaining('s-maxage'),
    'private, no-cache',
  ]);
});

it('carries on past a broken provider, and tells the theme of each error', async () => {
  expect((await site.get('/fail')).status).toBe(500);
  expect(JSON.parse(await site.text('/errors'))).toEqual([
    expect.stringMatching(/Broken\.ts failed in boot.*out of order/),
    'route failed',
  ]);
});

it('can be mounted below a path', async () => {
  const mounted = await frontend(wordpress.url, THEME, { publicUrl: 'https://www.example.com/blog' });
  expect(await mounted.text('/blog/print/raven-edge')).toContain('https://www.example.com/blog/print/raven-edge');
  expect((await mounted.get('/blog/about')).headers.get('location')).toBe('https://www.example.com/blog/about/');
});

describe("the manual's contact form", () => {
  const open = () => frontend(wordpress.url, { ...filesIn('docs/forms.md'), 'views/index.njk': '' });
  const fields = { email: 'ann@example.com', message: 'Hello' };

  it('shows errors beside their fields, and keeps the text as text', async () => {
    const { status, text } = await submit(await open(), '/write', { email: '"ann', message: '</textarea>' });
    expect(status).toBe(422);
    expect(text).toMatch(/value="&quot;ann".*"email-error">Enter.*&lt;\/textarea&gt;.*"message-error"><\/p>/s);
  });

  it.each([
    [{ 'sec-fetch-site': 'same-origin' }, 303],
    [{ origin: 'http://frontend.test' }, 303],
    [{ 'sec-fetch-site': 'same-site', origin: 'http://frontend.test' }, 403],
    [{ origin: 'http://other.test' }, 403],
    [{ origin: 'null' }, 403],
  ])('with %o answers %i', async (headers, status) => {
    let mails = 0;
    vi.stubEnv('MAIL_URL', await serveOnce((_, response) => response.end(String(++mails))));
    const site = await open();
    const answer = await submit(site, '/write', fields, headers);
    expect([answer.status, mails]).toEqual([status, Number(status === 303)]);
    if (status === 303) expect(await site.text(answer.headers.get('location'))).toContain('Thank you.');
  });
});
