import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, readFileSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { runCli, serveTheme } from '../support/cli.ts';
import { SECRET } from '../support/frontend.ts';
import { findProgram, freePort, untilListening } from '../support/programs.ts';
import { composer, writeFolder } from '../support/theme.ts';
import { useWordPress } from '../support/wordpress.ts';

const wordpress = useWordPress();
const env = { WP_NODE_SECRET: SECRET };
const varnishd = findProgram('varnishd');
const retitle = (id, title) => wordpress.php(`wp_update_post(['ID' => ${id}, 'post_title' => '${title}']);`);
const serve = (files, ...flags) => serveTheme(wordpress, files, flags);

/** On a connection of its own, since workers take turns by connection. */
async function visit(url) {
  const [response] = await once(get(url, { agent: false }), 'response');
  return { headers: response.headers, text: (await response.toArray()).join('') };
}

it('names the public URL beside the address that it listens on', async () => {
  const server = await serve({ 'views/index.njk': '' }, '--public-url', 'https://example.test');
  expect(server.stdout).toContain(`${server.url} (visitors open it at https://example.test)`);
});

it('clears a running server by tag, by path and whole, and logs no secret', async () => {
  const server = await serve({ 'views/index.njk': '' });
  const hitsAfter = async (...flags) => {
    const { code } = await runCli(['cache:clear', '--server', server.url, ...flags], { env });
    const pages = await Promise.all(['/about/', '/guides/'].map((path) => visit(server.url + path)));
    return [code, ...pages.map(({ headers }) => headers['cache-status'] === 'wp-node; hit')];
  };
  await hitsAfter();
  expect(await hitsAfter('--tag', 'post:9')).toEqual([0, false, true]);
  expect(await hitsAfter('--path', '/guides/')).toEqual([0, true, false]);
  expect(await hitsAfter()).toEqual([0, false, false]);

  const refused = await runCli(['cache:clear', '--server', server.url], { env: { WP_NODE_SECRET: 'wrong' } });
  expect([refused.code, refused.stderr]).toEqual([1, expect.stringContaining('refused the secret')]);
  expect(server.stderr).toContain('Purged');
  expect(server.stderr + server.stdout).not.toContain(SECRET);
});

it('writes a secret to .env, and replaces one only when told to', async () => {
  const cwd = writeFolder({ '.env': 'WP_URL=x\r\nWP_NODE_SECRET=\r\nPORT=1' });
  const saved = () => readFileSync(join(cwd, '.env'), 'utf8');
  await runCli(['key:generate'], { cwd });
  const first = saved();
  expect(first).toMatch(/^WP_URL=x\r?\nWP_NODE_SECRET=whsec_\S{44}\r?\nPORT=1$/);
  expect([(await runCli(['key:generate'], { cwd })).code, saved()]).toEqual([1, first]);
  await runCli(['key:generate', '--force'], { cwd });
  expect(saved()).not.toBe(first);
});

it('takes a purge to every worker, adds up their counters, and replaces one that dies', async () => {
  const theme = {
    'views/index.njk': '{{ the_title() }}|{{ pid }}',
    'composers/Index.ts': composer('pid = process.pid;'),
  };
  const server = await serve(theme, '--workers', '2');
  const visitAll = async () => {
    const pages = [];
    for (let turn = 0; turn < 6; turn += 1) pages.push((await visit(`${server.url}/about/`)).text.split('|'));
    return { titles: [...new Set(pages.map(([title]) => title))], pids: [...new Set(pages.map(([, pid]) => pid))] };
  };
  const { pids } = await visitAll();
  expect(pids).toHaveLength(2);

  await retitle(9, 'On both');
  const headers = { authorization: `Bearer ${SECRET}` };
  await fetch(`${server.url}/_wp-node/purge`, { method: 'POST', headers, body: '{"posts":[9]}' });
  expect((await visitAll()).titles).toEqual(['On both']);
  expect(await (await fetch(`${server.url}/_wp-node/metrics`, { headers })).text()).toContain('page_misses_total 4\n');

  process.kill(Number(pids[0]), 'SIGTERM');
  await expect
    .poll(async () => (await visitAll()).pids.some((pid) => !pids.includes(pid)), { timeout: 30_000, interval: 500 })
    .toBe(true);
});

it('lets a request in flight finish after SIGTERM', async () => {
  const server = await serve({
    'views/index.njk': '{{ slow }}',
    'composers/Index.ts': composer(
      `slow() { console.log('rendering'); return new Promise((done) => setTimeout(done, 500, 'finished')); }`,
    ),
  });
  const page = visit(`${server.url}/about/`);
  await expect.poll(() => server.stdout).toContain('rendering');
  server.child.kill('SIGTERM');
  expect([(await page).text, await server.exited]).toEqual(['finished', 0]);
});

it.skipIf(!varnishd)("keeps Varnish fresh, by the docs' recipe", async () => {
  const docs = readFileSync(new URL('../../docs/cdn.md', import.meta.url), 'utf8');
  const example = (language) => new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, 's').exec(docs)[1];
  const port = await freePort();
  const server = await serve({
    'views/index.njk': '{{ the_title() }}',
    'theme.ts': example('ts').replace('6081', port),
  });
  const folder = writeFolder({ 'default.vcl': example('vcl').replace('3000', new URL(server.url).port) });
  chmodSync(folder, 0o755);
  const flags = [
    '-F',
    '-j',
    'none',
    '-T',
    'none',
    '-a',
    `127.0.0.1:${port}`,
    '-f',
    join(folder, 'default.vcl'),
    '-n',
    join(folder, 'run'),
  ];
  const varnish = spawn(varnishd, flags, { stdio: 'ignore' });
  onTestFinished(() => varnish.kill() && once(varnish, 'exit'));
  await untilListening(port);
  // The server's purge at start is retried until Varnish is there.
  await expect.poll(async () => (await (await fetch(`${server.url}/_wp-node/health`)).json()).cdn).toBe(true);

  // Varnish gives a second id for an answer that it had already.
  const viaVarnish = async (path) => {
    const { headers, text } = await visit(`http://127.0.0.1:${port}${path}`);
    return [text, headers['x-varnish'].includes(' ')];
  };
  for (const path of ['/guides/', '/taking-a-bearing/']) await viaVarnish(path);
  await retitle(23, 'Through Varnish');
  expect(await viaVarnish('/taking-a-bearing/')).toEqual([expect.not.stringContaining('Through'), true]);
  await fetch(`${server.url}/_wp-node/purge`, {
    method: 'POST',
    headers: { authorization: `Bearer ${SECRET}` },
    body: '{"posts":[23]}',
  });
  expect([await viaVarnish('/taking-a-bearing/'), await viaVarnish('/guides/')]).toEqual([
    ['Through Varnish', false],
    ['Guides', true],
  ]);
});
