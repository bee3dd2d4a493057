import type { PageContext } from '../facade/index.ts';
import type { Fragment } from '../view/index.ts';
import { rememberComposerResult, toCacheKey, validateCacheOptions } from './cacheable.ts';
import { resolvePostVariable } from './track-variable-reads.ts';

/** The `{% cache %}` tag: caches part of a view in the same way as a composer's data. */
export async function renderFragment(page: PageContext, { id, options, scope, render }: Fragment): Promise<string> {
  const { key, ttl, tags = [] } = validateCacheOptions('{% cache %}', options);
  const inputs = new Set<string>();
  const html = await resolvePostVariable(scope, (post) =>
    rememberComposerResult({
      page,
      scope,
      post,
      ttl,
      inputs,
      view: id,
      owner: `fragment:${id}`,
      key: toCacheKey('{% cache %}', key),
      tags: [tags].flat().map(String),
      // Without a key, even an undefined variable is an input, because another caller may define it.
      build: () => render((name, isFromOuterScope) => (isFromOuterScope || key === undefined) && inputs.add(name)),
    }),
  );
  return html as string;
}
