import { expect, it } from 'vitest';
import { withImageLoading } from '../../src/html/index.ts';

const fromTag = (decoding = 'async') =>
  `<img width="800" height="600" src="a.jpg" class="hero" alt="" decoding="${decoding}" loading="lazy" />`;
const first = (decoding) =>
  fromTag(decoding).replace(' loading="lazy"', '').replace('<img', '<img fetchpriority="high"');

it.each([
  '<img src="a.jpg" width="800" height="600" decoding="async" loading="lazy">',
  '<img src="a.jpg" width="800" height="600" decoding="async">',
  '<img fetchpriority="high" decoding="async" src="a.jpg">',
])("leaves a theme's own %s alone", (html) => {
  expect(withImageLoading(html)).toBe(html);
});

it('gives the first place to an image that a browser loads', () => {
  const inert = `<script>'${fromTag()}'</script><template>${fromTag()}</template><noscript>${fromTag()}</noscript><!-- ${fromTag()} -->`;
  expect(withImageLoading(inert + fromTag('sync'))).toBe(inert + first('sync'));
});
