import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { Redis } from 'ioredis';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { Cache } from '../../src/cache/cache.ts';
import { RedisStore } from '../../src/cache/redis-store.ts';
import { useRedis } from '../support/programs.ts';

const OUTAGE = new Error('away');
const OPTIONS = { budget: 2 ** 20, grace: 60, isOutage: (error) => error === OUTAGE };
const redis = useRedis();

async function onRedis(site, { build = 'one', url = redis.url, ...options } = {}) {
  const peers = new RedisStore({ url, site });
  peers.shareEntries(build);
  const cache = new Cache({ ...OPTIONS, ...options, peers: [peers] });
  onTestFinished(() => peers.close());
  await peers.connect();
  return Object.assign(cache, { peers });
}

function administrator() {
  const admin = new Redis(redis.url, { retryStrategy: null }).on('error', () => {});
  onTestFinished(() => admin.disconnect());
  return admin;
}

/** Gives 1, 2, 3…, so a result tells whether it was built anew. */
const counting =
  (runs = 0) =>
  () =>
    ++runs;

const stores = [
  { name: 'memory', open: async () => new Cache(OPTIONS) },
  { name: 'Redis behind memory', open: () => onRedis(randomUUID()), skip: !redis },
  {
    name: 'Redis alone',
    skip: !redis,
    // Memory forgets between reads, so each answer has been to Redis and back.
    async open() {
      const cache = await onRedis(randomUUID());
      const remember = cache.remember.bind(cache);
      cache.remember = (key, ...rest) => {
        cache.memory.delete(key);
        return remember(key, ...rest);
      };
      return cache;
    },
  },
];

for (const { name, open, skip } of stores) {
  describe.skipIf(skip)(name, () => {
    it('gives values back as they went in', async () => {
      const cache = await open();
      const value = { text: 'Ελληνικά', bytes: new Uint8Array([0, 255]), nothing: undefined, list: [null, 1.5] };
      await cache.remember('key', {}, () => value);
      expect(await cache.remember('key', {}, () => 'again')).toEqual(value);
    });

    it('purges by tag, by the tags of what an entry read, hits included, and nothing else', async () => {
      const cache = await open();
      const [inner, outer, other] = [counting(), counting(), counting()];
      const readInner = () => cache.remember('inner', { tags: ['a'] }, inner);
      const readAll = async () => [
        await readInner(),
        await cache.remember('outer', {}, async () => outer(await readInner())),
        await cache.remember('other', { tags: ['b'] }, other),
      ];
      expect([await readAll(), await readAll()]).toEqual([
        [1, 1, 1],
        [1, 1, 1],
      ]);
      await cache.purge(['a']);
      expect([await readAll(), await readAll()]).toEqual([
        [2, 2, 1],
        [2, 2, 1],
      ]);
      await cache.purge(['*']);
      expect(await readAll()).toEqual([3, 3, 2]);
    });

    it('lets an entry live no longer than what it read, and does not renew it on a hit', async () => {
      const cache = await open();
      const inner = await cache.lookup('inner', { ttl: 5 }, () => 1);
      await sleep(5);
      const outer = await cache.lookup('outer', { ttl: 500 }, () => cache.remember('inner', { ttl: 5 }, () => 2));
      expect(outer.entry.expires).toBe(inner.entry.expires);
    });

    it('serves an expired entry at once, while one refresh runs', async () => {
      const cache = await open();
      await cache.remember('key', { ttl: 0 }, () => 'old');
      const refresh = vi.fn(() => sleep(50, 'new'));
      const read = () => cache.remember('key', { ttl: 60 }, refresh);
      expect(await Promise.all([read(), read(), read()])).toEqual(['old', 'old', 'old']);
      await expect.poll(read).toBe('new');
      expect(refresh).toHaveBeenCalledOnce();
    });

    it('falls back on an expired entry in an outage, but never on a purged one', async () => {
      const cache = await open();
      await cache.remember('inner', { ttl: 0, tags: ['a'] }, () => 'old');
      const read = (key) => cache.remember(key, {}, () => cache.remember('inner', {}, () => Promise.reject(OUTAGE)));
      expect(await read('first')).toBe('old');
      await cache.purge(['a']);
      await expect(read('first')).rejects.toBe(OUTAGE);
    });

    it('builds once for a hundred callers, unless the result is private', async () => {
      const cache = await open();
      const [shared, own] = [counting(), counting()];
      const crowd = (key, build) => Promise.all(Array.from({ length: 100 }, () => cache.remember(key, {}, build)));
      expect(new Set(await crowd('shared', () => sleep(10).then(shared))).size).toBe(1);
      const keepPrivate = (trace) => {
        trace.shareable = false;
        return sleep(10).then(own);
      };
      expect(new Set(await crowd('private', keepPrivate)).size).toBe(100);
    });

    it('never gives a reader anything older than the last purge before it began', async () => {
      const step = fc.record({
        kind: fc.constantFrom('read', 'read', 'change', 'wait'),
        at: fc.nat(2),
        delay: fc.nat(3),
      });
      const property = fc.asyncProperty(fc.array(step, { minLength: 20, maxLength: 40 }), async (steps) => {
        const cache = await open();
        const versions = [0, 0, 0];
        const fact = (at, delay) =>
          cache.remember(`fact${at}`, { tags: [`tag${at}`] }, () => sleep(delay, versions[at]));
        const page = (at, delay) =>
          cache.remember(`page${at}`, {}, async () => [
            await fact(at, delay),
            await sleep(delay),
            await fact((at + 1) % 3, 1),
          ]);
        const violations = [];
        const read = async (at, delay) => {
          const least = [...versions];
          const [first, , second] = await page(at, delay);
          if (first < least[at] || second < least[(at + 1) % 3]) violations.push({ at, least, first, second });
        };

        const running = [];
        for (const { kind, at, delay } of steps) {
          if (kind === 'wait') await sleep(delay);
          if (kind === 'read') running.push(read(at, delay));
          if (kind !== 'change') continue;
          versions[at] += 1;
          running.push(cache.purge([`tag${at}`]));
        }
        await Promise.all(running);
        await Promise.all([0, 1, 2].map((at) => read(at, 0)));
        expect(violations).toEqual([]);
      });
      await fc.assert(property, { seed: 20_261_221, numRuns: 40 });
    });
  });
}

describe('the memory budget', () => {
  it('holds, tags included, and minor entries push out only each other', async () => {
    const cache = new Cache(OPTIONS);
    await cache.remember('real', {}, () => 'x'.repeat(10_000));
    for (let at = 0; at < 20_000; at += 1) {
      await cache.remember(`junk${at}`, { tags: [`own${at}`, 'common'] }, (trace) => {
        trace.lowPriority = true;
      });
    }
    expect(cache.memory.budget.bytes).toBeLessThan(OPTIONS.budget * 0.15);
    expect(cache.fresh('real')).toBeDefined();
    expect([[...cache.memory.tagged('own0')].length, [...cache.memory.tagged('own19999')].length]).toEqual([0, 1]);
  });

  it('counts a tag once however many entries have it, and gives it all back', async () => {
    const cache = new Cache({ ...OPTIONS, budget: 2 ** 24 });
    const tags = Array.from({ length: 600 }, (_, at) => `label:${at}`);
    const sizes = [];
    for (const key of ['first', 'second']) {
      const before = cache.memory.budget.bytes;
      await cache.remember(key, { tags }, () => key);
      sizes.push(cache.memory.budget.bytes - before);
    }
    expect(sizes[1]).toBeLessThan(sizes[0] / 5);
    cache.memory.delete('first');
    expect(cache.memory.budget.bytes).toBeGreaterThanOrEqual(sizes[0]);
    await cache.purge(['*']);
    expect(cache.memory.budget.bytes).toBe(0);
  });

  it('holds when it is the tags that fill it', async () => {
    const cache = new Cache(OPTIONS);
    for (let at = 0; at < 500; at += 1) {
      await cache.remember(`key${at}`, { tags: Array.from({ length: 50 }, (_, tag) => `${at}:${tag}`) }, () => at);
      expect(cache.memory.budget.bytes).toBeLessThanOrEqual(OPTIONS.budget);
    }
    await cache.remember('huge', { tags: Array.from({ length: 5000 }, (_, tag) => `huge:${tag}`) }, () => 0);
    expect([cache.fresh('key0'), cache.fresh('key499')?.entry.value]).toEqual([undefined, 499]);
  });
});

describe.skipIf(!redis)('instances that share a Redis', () => {
  const read = (cache, value) => cache.remember('key', { tags: ['a'] }, () => value);
  /** Nobody waits for a write, but Redis answers each connection in order. */
  const written = (cache) => cache.peers.get('anything');

  it('share entries and purges', async () => {
    const [one, two] = [await onRedis('shared'), await onRedis('shared')];
    expect(await read(one, 'first')).toBe('first');
    await written(one);
    expect(await read(two, 'second')).toBe('first');
    await one.purge(['a']);
    await sleep(100);
    expect(await read(two, 'third')).toBe('third');
  });

  it("keep sites apart, and builds too, though a purge reaches all of a site's builds", async () => {
    const [old, deployed, other] = [await onRedis('one'), await onRedis('one', { build: 'two' }), await onRedis('two')];
    const readAll = async (...values) => [
      await read(old, values[0]),
      await read(deployed, values[1]),
      await read(other, values[2]),
    ];
    expect(await readAll(1, 2, 3)).toEqual([1, 2, 3]);
    await old.purge(['a']);
    await sleep(100);
    expect(await readAll(4, 5, 6)).toEqual([4, 5, 3]);
  });

  it("do not take an entry that was being built when another's purge landed", async () => {
    const [one, two] = [await onRedis('race'), await onRedis('race')];
    one.peers.subscribe(() => {}); // As if the news were slow to reach it.
    await one.remember('key', { tags: ['a'] }, () => two.purge(['a']).then(() => 'stale'));
    await written(one);
    expect(await read(two, 'fresh')).toBe('fresh');
  });

  it('trust no entry once Redis has lost the record of purges, and go on sharing', async () => {
    const [one, two] = [await onRedis('evicted'), await onRedis('evicted')];
    await read(one, 'stale');
    await one.purge(['a']);
    const admin = administrator();
    const purges = 'wp-node:1:{evicted}:purges';
    expect(await admin.del(purges)).toBe(1);
    expect(await read(two, 'fresh')).toBe('fresh');
    await expect.poll(() => two.peers.clock).toBe(Number(await admin.zscore(purges, ' clock')));
    await two.remember('next', {}, () => 'shared');
    await written(two);
    expect(await one.remember('next', {}, () => 'own')).toBe('shared');
  });

  it('trust no snapshot, even if none of them saw Redis go', async () => {
    const before = await onRedis('snapshot');
    await read(before, 'old');
    await written(before);
    await administrator().save();
    await before.purge(['a']);
    before.peers.close();
    await redis.kill();
    await redis.start();
    expect(await read(await onRedis('snapshot'), 'new')).toBe('new');
  });

  it.each(['sender', 'receiver'])('make up for a purge whose %s alone was cut off', async (role) => {
    const cut = await onRedis(role, { url: `${redis.url}?connectionName=cut` });
    const connected = await onRedis(role);
    const [sender, receiver] = role === 'sender' ? [cut, connected] : [connected, cut];
    await read(receiver, 'old');
    const admin = administrator();
    const ids = [...(await admin.client('LIST')).matchAll(/^id=(\d+) .* name=cut /gm)].map(([, id]) => id);
    expect(await Promise.all(ids.map((id) => admin.client('KILL', 'ID', id)))).toEqual([1, 1]);

    await sender.purge(['a']);
    await expect.poll(() => read(receiver, 'new')).toBe('new');
  });

  const faults = {
    'dies, and returns from an old snapshot': [() => redis.kill(), () => redis.start()],
    hangs: [() => redis.process.kill('SIGSTOP'), () => redis.process.kill('SIGCONT')],
  };
  it.each(Object.keys(faults))('serve while it %s, and then keep nothing that was purged', async (fault) => {
    const [one, two] = [await onRedis(fault), await onRedis(fault)];
    await Promise.all([read(one, 'old'), read(two, 'old')]);
    await administrator().save();

    await faults[fault][0]();
    await one.purge(['a']);
    expect([await read(one, 'new'), await two.remember('other', {}, () => 'built')]).toEqual(['new', 'built']);
    await faults[fault][1]();
    await expect.poll(() => one.peers.isReachable && two.peers.isReachable).toBe(true);
    expect(await read(two, 'new')).toBe('new');
  });
});
