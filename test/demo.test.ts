import { once } from 'node:events';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { type Demo, startDemo } from '../demo/index.ts';

let demo: Demo;

const get = (path: string, init?: RequestInit) => fetch(demo.url + path, { redirect: 'manual', ...init });
const head = (path: string) => get(path, { method: 'HEAD' });

function usePermalinks(structure: string) {
  return demo.php(`update_option('permalink_structure', '${structure}'); delete_option('rewrite_rules');`);
}

beforeAll(async () => {
  const plugin = await mkdtemp(join(tmpdir(), 'wp-node-'));
  await writeFile(join(plugin, 'main.php'), '<?php /* Plugin Name: Greeter */ function greet() { return GREETING; }');
  demo = await startDemo({ folder: 'blog', plugins: { greeter: plugin }, constants: { GREETING: 'Hello' } });
  await rm(plugin, { recursive: true });
});

afterAll(() => demo.stop());

describe('the web host', () => {
  it('serves the content over REST, to many callers at once', async () => {
    const paths = ['/wp-json/wp/v2/posts?_fields=id', '/?rest_route=/wp/v2/posts&_fields=id'];
    const responses = await Promise.all(Array.from({ length: 5 }, () => paths.map((path) => get(path))).flat());
    expect(responses.map((response) => response.headers.get('x-wp-total'))).toEqual(Array(10).fill('24'));
  });

  it("answers HEAD with WordPress's status and headers", async () => {
    expect((await head('/about/')).headers.get('link')).toContain('/wp/v2/pages/');
    expect((await head('/compass-basics/')).headers.get('location')).toBe(`${demo.url}/taking-a-bearing/`);
    expect((await head('/notes-towards-a-river-walk/')).status).toBe(404);
  });

  it.each([
    ['/index.php/%postname%/', '/index.php/山の地図/'],
    ['/%year%/%monthnum%/%day%/%postname%.html', '/2025/02/15/山の地図.html'],
    ['/%category%/%postname%', '/maps/山の地図'],
  ])('routes the permalink structure %s', async (structure, path) => {
    onTestFinished(async () => void (await usePermalinks('/%postname%/')));
    await usePermalinks(structure);
    expect(await (await get(path)).text()).toContain('mountain map');
  });

  it("serves uploads and wp-admin's static files", async () => {
    const upload = await get('/wp-content/uploads/2024/01/dawn-ridges-768x480.jpg');
    expect(upload.headers.get('content-type')).toBe('image/jpeg');
    expect((await get('/wp-admin/js/common.min.js')).headers.get('content-type')).toContain('javascript');
  });

  it('accepts an Application Password', async () => {
    const password = await demo.php(
      `return WP_Application_Passwords::create_new_application_password(1, ['name' => 'Test'])[0];`,
    );
    const headers = { authorization: `Basic ${btoa(`admin:${password}`)}` };
    expect((await get('/wp-json/wp/v2/settings', { headers })).status).toBe(200);
    expect((await get('/wp-json/wp/v2/settings')).status).toBe(401);
  });

  it('signs in only the client that logged in', async () => {
    const body = new URLSearchParams({ log: demo.admin.username, pwd: demo.admin.password });
    const cookies = (await get('/wp-login.php', { method: 'POST', body })).headers.getSetCookie();
    const cookie = cookies.map((line) => line.split(';')[0]).join('; ');
    expect((await get('/wp-admin/', { headers: { cookie } })).status).toBe(200);
    expect((await get('/wp-admin/')).status).toBe(302);
  });

  it('goes off the air and comes back', async () => {
    await demo.offline();
    await expect(get('/')).rejects.toThrow();
    await demo.online();
    expect((await get('/')).status).toBe(200);
  });
});

describe('running PHP', () => {
  it('acts as the administrator, with the given plugins and constants', async () => {
    expect(await demo.php(`echo 'noise'; return [greet(), current_user_can('manage_options')];`)).toEqual([
      'Hello',
      true,
    ]);
  });

  it.each([
    ['no_such_function();', 'undefined function no_such_function'],
    ['return 1 +;', 'syntax error'],
    ['function greet() {}', 'Cannot redeclare greet'],
    ["wp_die('Not today');", 'Not today'],
    ["add_action('shutdown', fn () => throw new Exception('Too late'));", 'Too late'],
  ])("rejects %s with PHP's message", async (code, message) => {
    await expect(demo.php(code)).rejects.toThrow(message);
  });

  it('sees a rewritten file at once', async () => {
    for (const word of ['one', 'two']) {
      await demo.writeFile('extra/word.php', `<?php echo '${word}';`);
      expect(await (await get('/extra/word.php')).text()).toBe(word);
    }
  });

  it('leaves no file descriptors open', async () => {
    const count = () => demo.php(`return count(scandir('/proc/self/fd'));`);
    expect(await count()).toBe(await count());
  });

  it('can post to a loopback port from a shutdown hook', async () => {
    const received: string[] = [];
    const server = createServer(async (request, response) => {
      received.push(await text(request));
      response.end();
    });
    onTestFinished(() => void server.close());
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;

    await demo.php(`add_action('shutdown', fn () => wp_remote_post('${url}', ['body' => 'changed']));`);
    expect(received).toEqual(['changed']);
  });
});
