import { symlinkSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { frontend } from '../support/frontend.ts';
import { useRedis } from '../support/programs.ts';
import { composer, writeFolder } from '../support/theme.ts';
import { useWordPress } from '../support/wordpress.ts';

const wordpress = useWordPress();
const redis = useRedis();

const booting = (code) => `export default { boot({ views, path }) { ${code} } };`;
const PLACES = {
  'the theme': (text) => ({ 'theme/views/index.njk': text }),
  'one of its paths, outside it': (text) => ({
    'theme/theme.ts': `export default { paths: { composers: '../app' } };`,
    'theme/views/index.njk': '{{ text }}',
    'app/Index.ts': composer(`text = '${text}';`),
  }),
  'a parent theme': (text) => ({
    'theme/theme.ts': booting(`views.addLocation(path('../parent'));`),
    'parent/index.njk': text,
  }),
  "a package's views": (text) => ({
    'theme/theme.ts': booting(`views.addNamespace('shop', path('node_modules/shop'));`),
    'theme/views/index.njk': '{% include "shop::cart" %}',
    'theme/node_modules/shop/cart.njk': text,
  }),
};

describe.skipIf(!redis)('a deploy on a shared Redis', () => {
  it.each(Object.keys(PLACES))('keeps its pages until something changes in %s', async (place) => {
    // Each in a new folder, as on another machine.
    const deploy = (text) => frontend(wordpress.url, `${writeFolder(PLACES[place](text))}/theme`, { redis: redis.url });
    await (await deploy('old')).get('/about/');
    expect(await (await deploy('old')).get('/about/')).toMatchObject({ text: 'old', hit: true });
    expect(await (await deploy('new')).text('/about/')).toBe('new');
  });

  it('is not stopped by links that go in circles or nowhere', async () => {
    const project = writeFolder(PLACES['a parent theme']('linked'));
    for (const [name, target] of Object.entries({ back: '.', itself: 'itself', nowhere: 'gone' })) {
      symlinkSync(target, `${project}/parent/${name}`);
    }
    expect(await (await frontend(wordpress.url, `${project}/theme`, { redis: redis.url })).text('/')).toBe('linked');
  });
});
