import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { frontend } from '../support/frontend.ts';
import { useRedis } from '../support/programs.ts';
import { composer } from '../support/theme.ts';
import { proxyTo, useWordPress } from '../support/wordpress.ts';

const wordpress = useWordPress();
const THEME = { 'views/index.njk': '{{ get_the_ID() }}' };
const KNOWN = { '/about/': '9', '/guides/': '10', '/taking-a-bearing/': '23' };
const UNKNOWN = { '/counting-paces/': '31', '/trail/raven-edge/': '44' };
const redis = useRedis();

/** Eight visitors going round the pages until `until` settles. Gives each distinct thing that they saw. */
async function crowd(site, paths, until) {
  const seen = new Set();
  let isOver = false;
  Promise.allSettled([until]).then(() => {
    isOver = true;
  });
  const visitor = async (_, first) => {
    for (let at = first; !isOver; at += 1) {
      const path = paths[at % paths.length];
      const { status, text } = await site.get(path);
      seen.add(`${path} ${status === 200 ? text : status}`);
      await sleep(2);
    }
  };
  await Promise.all(Array.from({ length: 8 }, visitor));
  return [...seen].sort();
}
const listed = (pages, instead) => Object.entries(pages).map(([path, text]) => `${path} ${instead ?? text}`);

const faults = {
  down: [() => wordpress.offline(), () => wordpress.online()],
  hanging: [() => process.kill(wordpress.pid, 'SIGSTOP'), () => process.kill(wordpress.pid, 'SIGCONT')],
};

describe.each(Object.keys(faults))('while WordPress is %s', (fault) => {
  it('known pages are served, purged and unknown ones get a quick 503, and all recover', async () => {
    const site = await frontend(wordpress.url, THEME, { ttl: 1, timeout: 3 });
    for (const path of [...Object.keys(KNOWN), '/panoramas/']) await site.get(path);
    const [fail, recover] = faults[fault];
    await fail();
    try {
      await sleep(1000);
      const seen = await crowd(site, Object.keys({ ...KNOWN, ...UNKNOWN }), sleep(3500));
      expect(seen).toEqual([...listed(KNOWN), ...listed(UNKNOWN, 503)].sort());

      expect((await site.purge({ posts: [16] })).status).toBe(200);
      const started = Date.now();
      const [purged, known] = [await site.get('/panoramas/'), await site.get('/about/')];
      expect(Date.now() - started).toBeLessThan(2000);
      expect([purged.status, purged.headers.get('retry-after'), known.status]).toEqual([503, '5', 200]);
      expect(JSON.parse(await site.text('/_wp-node/health')).wordpress).toBe(false);
    } finally {
      await recover();
    }
    await expect.poll(() => site.text('/counting-paces/'), { timeout: 20_000 }).toBe('31');
  });
});

it('stops serving a page once its grace is over', async () => {
  const proxy = await proxyTo(wordpress.url);
  const site = await frontend(proxy.url, THEME, { ttl: 0.1, grace: 0.1 });
  await site.get('/about/');
  proxy.intercept = (_, response) => response.writeHead(500).end();
  await sleep(250);
  expect((await site.get('/about/')).status).toBe(503);
});

it('finishes, once WordPress is back, a purge that came while it was away', async () => {
  const site = await frontend(wordpress.url, THEME);
  await site.get('/category/kit/');
  await wordpress.offline();
  const id = await wordpress.php(
    `return wp_insert_post(['post_title' => 'New', 'post_status' => 'publish', 'post_category' => [get_cat_ID('Kit')]]);`,
  );
  await site.purge({ posts: [id] });
  await wordpress.online();
  await expect.poll(() => site.text('/category/kit/')).toBe(String(id));
});

it('costs WordPress as much for a hundred visitors on a cold page as for one', async () => {
  const cost = async (visitors) => {
    const site = await frontend(wordpress.url);
    await Promise.all(Array.from({ length: visitors }, () => site.get('/taking-a-bearing/')));
    return site.metric('wordpress_requests_total');
  };
  expect(await cost(100)).toBe(await cost(1));
});

it('turns away visitors beyond those it can keep waiting, and still serves what it has', async () => {
  const site = await frontend(wordpress.url, {
    ...THEME,
    'views/page-guides.njk': '{{ slow }}',
    'composers/PageGuides.ts': composer('slow() { return new Promise((done) => setTimeout(done, 500)); }'),
  });
  await site.get('/about/');
  const waiting = Array.from({ length: 1200 }, () => site.get('/guides/'));
  expect((await site.get('/about/')).status).toBe(200);
  const statuses = (await Promise.all(waiting)).map(({ status }) => status);
  expect([200, 503].map((status) => statuses.filter((one) => one === status).length)).toEqual([1000, 200]);
});

it.skipIf(!redis)('serves every page while Redis is killed, and none that was purged meanwhile', async () => {
  const theme = { ...THEME, 'views/page-panoramas.njk': '{{ the_title() }}' };
  const [one, two] = [
    await frontend(wordpress.url, theme, { redis: redis.url }),
    await frontend(wordpress.url, theme, { redis: redis.url }),
  ];
  const hasRedis = async (site) => JSON.parse(await site.text('/_wp-node/health')).redis;
  await one.get('/panoramas/');
  await sleep(50);
  expect((await two.get('/panoramas/')).hit).toBe(true);

  async function outage() {
    await sleep(500);
    await redis.kill();
    await wordpress.php(`wp_update_post(['ID' => 16, 'post_title' => 'Changed meanwhile']);`);
    await one.purge({ posts: [16] });
    await redis.start();
    // Read at the first moment at which the instance has Redis again: from then on it may keep nothing.
    await expect.poll(() => hasRedis(two), { interval: 1 }).toBe(true);
    const title = await two.text('/panoramas/');
    await expect.poll(() => hasRedis(one)).toBe(true);
    await sleep(500);
    return title;
  }
  const pages = { ...KNOWN, ...UNKNOWN };
  const over = outage();
  const seen = await Promise.all([one, two].map((site) => crowd(site, Object.keys(pages), over)));
  expect(await over).toBe('Changed meanwhile');
  expect(seen).toEqual([listed(pages).sort(), listed(pages).sort()]);
});
