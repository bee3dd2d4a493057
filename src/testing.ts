import { loadTheme } from './app/load-theme.ts';
import { Renderer } from './app/renderer.ts';
import { rethrow, ThemeRuntime } from './app/theme-runtime.ts';
import { type ComposerClass, compose } from './composers/index.ts';
import { notFoundQuery, splitTrackingParams } from './query/index.ts';
import type { SiteOptions } from './records/index.ts';
import { type PostFixture, toFixtureRecords, toSite } from './testing/fixtures.ts';
import { memoryWordPress } from './testing/memory-source.ts';
import { type Data, resolveLazyValues } from './view/index.ts';

export type { PostFixture };

const RENDER_SECONDS = 30;

export interface TestOptions {
  /** The theme's folder; `./theme` unless given. */
  theme?: string;
  /** All that the site has. Each is at `/its-slug/`, and the blog at `/`. */
  posts?: PostFixture[];
  /** Stand in for the theme's own. */
  services?: object;
  /** Settings by WordPress's names, such as `blogname` or `date_format`. */
  options?: SiteOptions;
}

/** The page within which a view or composer runs. */
export interface Setting {
  /** Such as `/hello/`, `/category/news/` or `/?s=word`. The blog, unless given. */
  url?: string;
  /** What the view is passed. */
  data?: Data;
  headers?: Record<string, string>;
}

export interface TestTheme {
  /** A whole page, by the template hierarchy. */
  page(url: string): Promise<{ status: number; html: string }>;
  /** One view, with its composers. */
  render(view: string, setting?: Setting): Promise<string>;
  /** The variables that a composer gives, its methods' results included. A name is its path below composers/. */
  compose(composer: string | ComposerClass, setting?: Setting): Promise<Data>;
}

/** A theme on a site that is only these posts: no server, no WordPress. Printing an undefined name is an error. */
export async function testTheme({
  theme: folder,
  posts = [],
  services,
  options,
}: TestOptions = {}): Promise<TestTheme> {
  const theme = new ThemeRuntime(await loadTheme(folder), { services, strict: true });
  await theme.start(rethrow);
  const content = toFixtureRecords(posts);
  const site = toSite(content, { ...theme.files.definition.options, ...options });

  // Each call has a cache of its own, so that tests do not depend on their order.
  const open = (url = '/') => {
    const wordpress = memoryWordPress(site, content);
    const { pathname, search } = new URL(url, 'http://frontend.test');
    return {
      wordpress,
      renderer: new Renderer({ wordpress, theme, timeout: RENDER_SECONDS }),
      address: splitTrackingParams(pathname, search).address,
    };
  };
  const stageFor = async ({ url, headers }: Setting) => {
    const { wordpress, renderer, address: requestUrl } = open(url);
    const resolution = await wordpress.sourceOf(site).resolve(requestUrl);
    return renderer.contextFor(
      resolution.kind === 'query' ? resolution.query : notFoundQuery(),
      requestUrl,
      () => new Headers(headers),
    );
  };

  return {
    async page(url) {
      const { renderer, address: requestUrl } = open(url);
      const rendered = await renderer.page(requestUrl, () => new Headers());
      return { status: rendered.status, html: 'body' in rendered ? String(rendered.body) : '' };
    },
    render: async (view, setting = {}) => (await stageFor(setting)).app.views.make(view, setting.data).render(),
    async compose(composer, setting = {}) {
      const known = theme.registry.composers.all.find(
        (binding) => binding.name === composer || binding.composer === composer,
      );
      if (!known && typeof composer === 'string') throw new Error(`The theme has no composer ${composer}.`);
      const binding = known ?? {
        name: (composer as ComposerClass).name,
        composer: composer as ComposerClass,
        patterns: [],
      };
      const context = await stageFor(setting);
      const given = { ...context.shared, ...setting.data };
      const scope = {
        get: (name: string) => given[name],
        peek: (name: string) => given[name],
        names: () => Object.keys(given),
      };
      const view = theme.registry.views.first(binding.patterns) ?? { name: binding.patterns[0] ?? '', file: '' };
      const { defaults, overrides } = await compose([binding], { context, view, scope, post: given.post });
      return resolveLazyValues({ ...defaults, ...setting.data, ...overrides });
    },
  };
}
