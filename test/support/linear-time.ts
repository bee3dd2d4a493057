import { expect } from 'vitest';
import { Cache } from '../../src/cache/cache.ts';
import { PageContext } from '../../src/facade/page-context.ts';
import { Translations } from '../../src/i18n/translations.ts';
import { LinkRewriter } from '../../src/links/link-rewriter.ts';
import { queryForObject } from '../../src/query/main-query.ts';
import { submitComment } from '../../src/sources/shared/submit-comment.ts';
import { stockSource } from '../../src/sources/stock/source.ts';
import { toFixtureRecords, toSite } from '../../src/testing/fixtures.ts';
import { memorySource } from '../../src/testing/memory-source.ts';
import { WordPress } from '../../src/wordpress/wordpress.ts';

/** Ten times the input costs 10 times as much if the work is linear, and 100 times if it is quadratic. */
const MOST_GROWTH = 35;
/** Work this short is within the noise of the clock and the garbage collector. */
export const FLOOR_MILLISECONDS = 25;
/** Later attempts are larger: work that grows up to a limit, such as the depth of HTML, is linear only beyond it. */
const ATTEMPTS = [1, 1, 2, 4];
const HOPELESS_MILLISECONDS = 3000;

/** Processor time, which other processes do not add to. */
export async function cost(work, input, times = 1) {
  const before = process.cpuUsage();
  for (let done = 0; done < times; done += 1) await work(input);
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000 / times;
}

export async function expectLinear(work, make, size) {
  let [spent, allowed] = [0, 0];
  for (const scale of ATTEMPTS) {
    spent = await cost(work, make(scale * size));
    if (spent <= FLOOR_MILLISECONDS) return;
    allowed = MOST_GROWTH * (await cost(work, make((scale * size) / 10), 3));
    if (spent <= allowed || spent > HOPELESS_MILLISECONDS) break;
  }
  expect(spent, `milliseconds for ${JSON.stringify(make(20)).slice(0, 200)}`).toBeLessThanOrEqual(allowed);
}

/** A shape lists the parts of a text. Those in brackets are repeated, to `size` characters each. */
export function toText(shape, size) {
  return shape.map((part) => (Array.isArray(part) ? part[0].repeat(Math.ceil(size / part[0].length)) : part)).join('');
}

const content = toFixtureRecords([{ title: 'Hello', slug: 'hello' }]);
export const [post] = content.posts;
export const site = toSite(content, {});
export const links = new LinkRewriter({
  home: 'http://wp.test',
  wordpress: 'http://wp.test',
  frontend: 'http://front.test',
});
const translations = new Translations('no-such-folder');

/** The template tags on the post's page, with `source` answering for WordPress. */
export function tagsWith({ source, options, search = '', query }) {
  const own = { ...site, options: { ...site.options, ...options } };
  const wordpress = new WordPress({
    cache: new Cache({ budget: 2 ** 28, grace: 0 }),
    discover: async () => own,
    createSource: (wordpress, connection) => ({
      ...stockSource(wordpress, connection, { checksPages: false }),
      ...memorySource(content),
      ...source,
    }),
  });
  const read = { tags: [], expires: Infinity };
  const page = new PageContext({
    wordpress,
    site: { value: own, dependencies: read },
    query: { value: { ...queryForObject({ kind: 'post', record: post }), ...query }, dependencies: read },
    url: { path: '/hello/', search },
    isCanonical: true,
    translations,
    renderBlock: () => undefined,
  });
  return page.facade(page.posts[0]);
}

export function commentAnswered(body, fields = []) {
  const client = {
    url: 'http://wp.test',
    fetchFromHost: async () => ({ status: 409, headers: {}, body: Buffer.from(body) }),
  };
  return submitComment({ client, site }, memorySource(content), { post: 1, fields, userAgent: '' });
}
