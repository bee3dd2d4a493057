import fc from 'fast-check';
import { expect, it } from 'vitest';
import { HtmlWithPreencodedChunks } from '../../src/html/index.ts';

const text = fc.string({ unit: 'grapheme', maxLength: 20 });
const patch = fc.tuple(text, fc.constantFrom(1, 2000)).map(([piece, times]) => piece.repeat(times));

function patched(parts: [kept: string, added: string][]) {
  const page = new HtmlWithPreencodedChunks(parts.map(([kept]) => `${kept}?`).join(''));
  let end = page.source.length;
  for (const [kept, added] of parts.toReversed()) {
    page.replace(end - 1, end, added);
    end -= kept.length + 1;
  }
  return page;
}

it('gives the bytes of its text, and another digest for another text', () => {
  const texts = new Map();
  const property = fc.property(fc.array(fc.tuple(text, patch), { maxLength: 4 }), (parts) => {
    const [page, expected] = [patched(parts), parts.flat().join('')];
    const { bytes, digest } = page.encode();
    expect(Buffer.from(bytes).toString()).toBe(expected);
    expect(texts.get(digest) ?? expected).toBe(expected);
    texts.set(digest, expected);
  });
  fc.assert(property, { seed: 20_261_225, numRuns: 200 });
});

it('changes its digest with a shared text alone', () => {
  const [one, other] = ['a', 'b'].map((letter) => patched([['page', letter.repeat(2000)]]).encode().digest);
  expect(one).not.toBe(other);
});

it('keeps its bytes when later pages are encoded, however large', () => {
  const pages = ['é'.repeat(10), '語'.repeat(400_000), 'z'.repeat(10)];
  const encoded = pages.map((html) => new HtmlWithPreencodedChunks(html).encode().bytes);
  expect(encoded.map((bytes, at) => Buffer.from(bytes).toString() === pages[at])).toEqual([true, true, true]);
});
