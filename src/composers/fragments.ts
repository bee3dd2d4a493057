import type { PageContext } from '../facade/index.ts';
import type { Fragment } from '../view/index.ts';
import { rememberTask, toCacheKey, validateCacheOptions } from './cacheable.ts';
import { withCurrentPost } from './track-variable-reads.ts';

/** The `{% cache %}` tag: a part of a view, cached as a composer's data is. */
export async function renderFragment(page: PageContext, { id, options, scope, render }: Fragment): Promise<string> {
  const { key, ttl, tags = [] } = validateCacheOptions('{% cache %}', options);
  const inputs = new Set<string>();
  const html = await withCurrentPost(scope, (post) =>
    rememberTask({
      page,
      scope,
      post,
      ttl,
      inputs,
      view: id,
      owner: `fragment:${id}`,
      key: toCacheKey('{% cache %}', key),
      tags: [tags].flat().map(String),
      // Even a name that had no value is an input, since another caller's may have one.
      build: () => render((name, isBorrowed) => (isBorrowed || key === undefined) && inputs.add(name)),
    }),
  );
  return html as string;
}
