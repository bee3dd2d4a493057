import { expect, it } from 'vitest';
import { allowsInlineStyles, BlockStyles, findBlockClasses, toInlineCss } from '../../src/css/index.ts';

it.each([
  ['a{background:url(../i/a.png?v=1#b)}', 'a{background:url("/theme/i/a.png?v=1#b")}'],
  [`a{background:URL( 'a b.png' ), url("/b.png")}`, 'a{background:url("/theme/css/a%20b.png"), url("/b.png")}'],
  [
    'a{fill:url(#id);mask:url(data:a/b;c),url(//cdn.test/a),url()}',
    'a{fill:url(#id);mask:url(data:a/b;c),url(//cdn.test/a),url()}',
  ],
  ['a{content:"url(a)  /* b */"}', 'a{content:"url(a)  /* b */"}'],
  ['\ufeff@charset "utf-8";\n/* url(a) */ a {\n  b: c; /*! licence */ }', 'a { b: c; /*! licence */ }'],
  ['@import "a.css";', undefined],
  ['a{content:"</STYLE>"}', undefined],
  ['a{background:image-set("a.png" 1x)}', undefined],
  ['a{background:url("a\\).png")}', undefined],
])('inlines %j', (css, expected) => {
  expect(toInlineCss(css, '/theme/css/app.css?v=1')).toBe(expected);
});

it.each([
  ['.wp-block-quote{a:b}.wp-block-cover{a:b}p{a:b}', '.wp-block-quote{a:b}p{a:b}'],
  ['.wp-block-cover,.wp-block-search__input.is-open{a:b}', '.wp-block-search__input.is-open{a:b}'],
  ['.wp-block-quote .wp-block-cover{a:b}.wp-block-quote-x{a:b}', ''],
  [
    ':where(.wp-block-cover,.wp-block-quote) p{a:b}:is(.wp-block-cover){a:b}',
    ':where(.wp-block-cover,.wp-block-quote) p{a:b}',
  ],
  ['p:not(.wp-block-cover){a:b}', 'p:not(.wp-block-cover){a:b}'],
  [
    '@media print{.wp-block-cover{a:b}}@supports (a:b){p{a:b}}@keyframes k{to{a:b}}',
    '@supports (a:b){p{a:b}}@keyframes k{to{a:b}}',
  ],
  ['.wp-block-cover{a:b', '.wp-block-cover{a:b'],
])('keeps of %j what a page with a quote and a search needs', (css, expected) => {
  const classes = findBlockClasses('<q class="wp-block-quote"><input class="wp-block-search__input">');
  expect(new BlockStyles(css).for(classes)).toBe(expected);
});

it.each([
  ["img-src 'self'", true],
  ["default-src 'self'; style-src 'self' 'unsafe-inline'", true],
  ["default-src 'self'; style-src-attr 'unsafe-inline'", false],
  ["style-src 'unsafe-inline'; style-src-elem 'self'", false],
  ["style-src 'unsafe-inline' 'nonce-a'", false],
  ["style-src 'unsafe-inline', default-src 'self'", false],
])('under the policy %s, inline styles are allowed: %s', (policy, expected) => {
  expect(allowsInlineStyles({ 'content-security-policy': policy })).toBe(expected);
});

it("keeps the audio player's rules for the playlist block alone", () => {
  const styles = new BlockStyles('.wp-block-playlist{top:0}.waveform-btn{top:1px}');
  expect([styles.for(new Set()), styles.for(new Set(['wp-block-playlist']))]).toEqual([
    '',
    expect.stringContaining('.waveform-btn'),
  ]);
});
