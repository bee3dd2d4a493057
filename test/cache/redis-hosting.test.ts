import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { createServer } from 'node:tls';
import { Redis } from 'ioredis';
import { describe, expect, it, onTestFinished } from 'vitest';
import { Cache } from '../../src/cache/cache.ts';
import { RedisStore } from '../../src/cache/redis-store.ts';
import { createApp, PurgeError } from '../../src/index.ts';
import { frontend } from '../support/frontend.ts';
import { findProgram, freePort, untilListening, useRedis } from '../support/programs.ts';
import { writeFolder } from '../support/theme.ts';
import { useWordPress } from '../support/wordpress.ts';

const redis = useRedis();
const wordpress = useWordPress();
const THEME = { 'views/index.njk': '{{ the_title() }}' };

async function instance(site, url = redis.url) {
  const store = new RedisStore({ url, site });
  store.shareEntries('build');
  const cache = new Cache({ budget: 2 ** 20, grace: 60, peers: [store] });
  onTestFinished(() => store.close());
  await store.connect();
  return Object.assign(cache, { store });
}

async function command(...args) {
  const admin = new Redis(redis.url);
  return admin.call(...args).finally(() => admin.disconnect());
}

async function configure(name, value) {
  await command('CONFIG', 'SET', name, value);
  onTestFinished(() => command('CONFIG', 'SET', name, '0'));
}

const read = (cache, key, value) => cache.remember(key, { tags: [key] }, () => value);

describe.skipIf(!redis)('Redis, as hosts run it', () => {
  it('takes a purge to every instance while it is full, even to one that starts then', async () => {
    const [one, two] = [await instance('full'), await instance('full')];
    await read(two, 'a', 'old');
    await configure('maxmemory', '1');
    await expect(command('SET', 'key', 'value')).rejects.toThrow('OOM');
    expect(await one.purge(['a'])).toBe(true);
    await expect.poll(() => read(two, 'a', 'new')).toBe('new');
    expect((await instance('full')).store.isReachable).toBe(true);
  });

  it('keeps its connections through an idle timeout', async () => {
    await instance('idle');
    const connections = async () => /total_connections_received:(\d+)/.exec(await command('INFO', 'stats'))[1];
    await configure('timeout', '1');
    const before = Number(await connections());
    await sleep(3000);
    expect(Number(await connections())).toBe(before + 1);
  });

  it('empties no cache after a blocked event loop', async () => {
    const [one, two] = [await instance('blocked'), await instance('blocked')];
    await Promise.all([read(one, 'a', 'kept'), read(two, 'a', 'kept')]);
    await new Promise((resolve) => setImmediate(resolve));
    const lookup = one.store.get('other');
    for (const end = Date.now() + 1200; Date.now() < end; );
    await lookup;
    await sleep(500);
    expect([one.store.isReachable, one.fresh('a')?.entry.value, two.fresh('a')?.entry.value]).toEqual([
      true,
      'kept',
      'kept',
    ]);
  });

  it('exchanges only the missed purges after a lost connection', async () => {
    const [cut, other] = [await instance('cut', `${redis.url}?connectionName=cut`), await instance('cut')];
    const keys = ['own', 'theirs', 'kept'];
    for (const cache of [cut, other]) for (const key of keys) await read(cache, key, 'old');
    for (const [, id] of (await command('CLIENT', 'LIST')).matchAll(/^id=(\d+) .* name=cut /gm))
      await command('CLIENT', 'KILL', 'ID', id);
    expect(await Promise.all([cut.purge(['own']), other.purge(['theirs'])])).toEqual([false, true]);
    const cached = () => [cut, other].map((cache) => keys.filter((key) => cache.fresh(key)));
    await expect.poll(cached).toEqual([['kept'], ['kept']]);
  });

  it('expires an entry on every instance, and in Redis', async () => {
    const [one, two, three] = [await instance('expiry'), await instance('expiry'), await instance('expiry')];
    await read(one, 'a', 'old');
    await one.store.get('a');
    expect(await read(two, 'a', 'other')).toBe('old');
    await one.expire(['a'], 'now');
    await expect.poll(() => two.fresh('a')).toBeUndefined();
    expect(await three.lookup('a', {}, () => 'new')).toMatchObject({ outcome: 'stale', entry: { value: 'old' } });
  });

  it.each([
    ['Sentinel', ['--sentinel']],
    ['Cluster', ['--cluster-enabled', 'yes', '--cluster-port', 'PORT']],
  ])('refuses a %s by name', async (kind, flags) => {
    const [port, otherPort, folder] = [await freePort(), await freePort(), writeFolder({ 'redis.conf': '' })];
    const args = [join(folder, 'redis.conf'), '--port', port, '--bind', '127.0.0.1', '--dir', folder];
    const server = spawn(findProgram('redis-server'), [
      ...args,
      ...flags.map((flag) => (flag === 'PORT' ? otherPort : flag)),
    ]);
    onTestFinished(() => server.kill('SIGKILL') && once(server, 'exit'));
    await untilListening(port);
    await expect(frontend(wordpress.url, THEME, { redis: `redis://127.0.0.1:${port}` })).rejects.toThrow(
      `a Redis ${kind}`,
    );
  });
});

it.each([
  ['redis+sentinel://127.0.0.1:1/main', 'Sentinel'],
  ['redis://127.0.0.1:1,127.0.0.1:2', 'Cluster'],
  ['redis-cluster://127.0.0.1:1', 'Cluster'],
])('refuses %s by name', async (url, kind) => {
  await expect(createApp({ url: wordpress.url, redis: url })).rejects.toThrow(`a Redis ${kind}`);
});

it('does not report a purge as done while Redis is unavailable', async () => {
  const site = await frontend(wordpress.url, THEME, { redis: `redis://127.0.0.1:${await freePort()}` });
  await site.get('/about/');
  expect((await site.purge({ all: true })).status).toBe(503);
  expect((await site.get('/about/')).hit).toBe(false);
  await expect(site.app.purge({ all: true })).rejects.toThrow(PurgeError);
});

it("sends the server's name over TLS", async () => {
  const names = [];
  const server = createServer({ SNICallback: (name, done) => names.push(name) && done(new Error('No certificate.')) });
  await once(server.listen(0, 'localhost'), 'listening');
  onTestFinished(() => server.close());
  await instance('tls', `rediss://localhost:${server.address().port}`);
  expect(names[0]).toBe('localhost');
});
