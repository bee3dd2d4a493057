import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { startCli } from '../support/cli.ts';
import { useConnectedWordPress } from '../support/connected.ts';
import { standIn } from '../support/stand-ins.ts';
import { writeFolder } from '../support/theme.ts';

const wordpress = useConnectedWordPress();

async function behindCdn(view = '') {
  const cdn = { batches: [], isDown: false };
  const theme = {
    'views/index.njk': view,
    'theme.ts': `export default {
      boot({ services }) { this.cdn = services.cdn; },
      onPurge(keys) { if (this.cdn.isDown) throw new Error('down'); this.cdn.batches.push(keys); },
    };`,
  };
  return { cdn, site: await wordpress.frontend(theme, { services: { cdn } }) };
}

it('passes every key on, in batches that fit a request header', async () => {
  const { cdn, site } = await behindCdn();
  const tags = Array.from({ length: 300 }, (_, at) => (at < 40 ? `${'記事'.repeat(10)}${at}` : `t${at}`));
  await site.purge({ tags });
  expect(cdn.batches.flat().map(decodeURIComponent)).toEqual([...tags, 'overflow']);
  for (const keys of cdn.batches) expect([keys.join('|').length <= 2500, keys.length <= 100]).toEqual([true, true]);
});

it('retries a failed purge, and shows it in health and metrics meanwhile', async () => {
  const { cdn, site } = await behindCdn();
  const state = async () => [
    (await (await site.fetch('/_wp-node/health')).json()).cdn,
    await site.metric('cdn_pending_tags'),
  ];
  cdn.isDown = true;
  await site.purge({ tags: ['one'] });
  await site.purge({ tags: ['two'] });
  expect(await state()).toEqual([false, 2]);
  expect(await site.metric('cdn_purge_failures_total')).toBeGreaterThanOrEqual(2);
  cdn.isDown = false;
  await expect.poll(state).toEqual([true, 0]);
  expect(cdn.batches.flat()).toEqual(expect.arrayContaining(['one', 'two']));
});

it("keeps a response's headers within 4 KB, beside WordPress's long ones", async () => {
  await standIn(
    wordpress,
    `add_action('send_headers', function () {
      header('Content-Security-Policy: img-src' . str_repeat(' https://images.example', 100));
      header('Link: ' . str_repeat('<https://fonts.example/a.woff2>; rel=preload, ', 50));
    });`,
  );
  const tags = JSON.stringify(Array.from({ length: 500 }, (_, at) => `tag-${at}`));
  const { site } = await behindCdn(`{% cache tags=${tags} %}{% endcache %}`);
  const { headers } = await site.get('/about/');
  expect([...headers].map((pair) => `${pair.join(': ')}\r\n`).join('').length).toBeLessThan(3900);
  expect(headers.get('content-security-policy')).toHaveLength(2307);
  expect(headers.get('surrogate-key')).toMatch(/ overflow$/);
});

it('purges the CDN when a changed theme is deployed, and not on a restart', async () => {
  const folder = writeFolder({ keys: '' });
  const [log, env] = [join(folder, 'keys'), { TMPDIR: folder }];
  const purgedAfterStarting = async (view) => {
    const theme = writeFolder({
      'views/index.njk': view,
      'theme.ts': `import { appendFileSync } from 'node:fs';
        export default { onPurge(keys) { appendFileSync(${JSON.stringify(log)}, keys + ';'); } };`,
    });
    const server = await startCli(['serve', '--url', wordpress.url, '--theme', theme], { env });
    await fetch(`${server.url}/about/`);
    server.child.kill();
    await server.exited;
    return readFileSync(log, 'utf8');
  };
  expect(await purgedAfterStarting('one')).toBe('all;');
  expect(await purgedAfterStarting('one')).toBe('all;');
  expect(await purgedAfterStarting('two')).toBe('all;all;');
});
