import { loadTheme } from './app/load-theme.ts';
import { Renderer } from './app/renderer.ts';
import { rethrow, ThemeRuntime } from './app/theme-runtime.ts';
import { type ComposerClass, compose } from './composers/index.ts';
import { bodyText } from './http/index.ts';
import { notFoundQuery, splitTrackingParams } from './query/index.ts';
import type { SiteOptions } from './records/index.ts';
import { type PostFixture, toFixtureRecords, toSite } from './testing/fixtures.ts';
import { memoryWordPress } from './testing/memory-source.ts';
import type { PhpStandIns } from './testing/php-stand-ins.ts';
import { type Data, resolveLazyValues } from './view/index.ts';

export type { PostFixture };

const RENDER_TIMEOUT_SECONDS = 30;

/**
 * The options of `testTheme`.
 *
 * @example
 * ```ts
 * import { type TestOptions, testTheme } from 'wp-node/testing';
 *
 * const site: TestOptions = { posts: [{ post_title: 'Hello' }], options: { blogname: 'My site' } };
 * const theme = await testTheme(site);
 * ```
 */
export interface TestOptions {
  /** The theme's folder. Default: `./theme`. */
  theme?: string;
  /** The site's posts. Each is at `/its-slug/`, and the blog is at `/`. */
  posts?: PostFixture[];
  /** Replacements for the theme's services. */
  services?: object;
  /** Stand-ins for PHP functions, by name. A string is returned text, and `markup()` is printed output. */
  php?: PhpStandIns;
  /** WordPress options, such as `blogname` or `date_format`. */
  options?: SiteOptions;
}

/**
 * The request and data with which a view or composer runs.
 *
 * @example
 * ```ts
 * import { type RenderOptions, testTheme } from 'wp-node/testing';
 *
 * const theme = await testTheme();
 * const search: RenderOptions = { url: '/?s=hello', data: { title: 'Results' } };
 * const html = await theme.render('partials.page-header', search);
 * ```
 */
export interface RenderOptions {
  /** Such as `/hello/`, `/category/news/` or `/?s=word`. Default: `/`. */
  url?: string;
  /** The data to pass to the view. */
  data?: Data;
  headers?: Record<string, string>;
}

/**
 * The name of `RenderOptions` in 0.1.0.
 *
 * @example
 * ```ts
 * import type { Setting } from 'wp-node/testing';
 *
 * const search: Setting = { url: '/?s=hello' };
 * ```
 */
export type Setting = RenderOptions;

/**
 * A theme under test, as `testTheme` returns it.
 *
 * @example
 * ```ts
 * import type { TestTheme } from 'wp-node/testing';
 *
 * async function headerTitle(theme: TestTheme, url: string): Promise<unknown> {
 *   const { title } = await theme.compose('Partials/PageHeader', { url });
 *   return title;
 * }
 * ```
 */
export interface TestTheme {
  /** Renders a whole page through the template hierarchy. */
  page(url: string): Promise<{ status: number; html: string }>;
  /** Renders one view, with its composers. */
  render(view: string, options?: RenderOptions): Promise<string>;
  /** Returns a composer's variables, including its methods' results. Name a composer by its path below composers/. */
  compose(composer: string | ComposerClass, options?: RenderOptions): Promise<Data>;
}

/**
 * Loads a theme on an in-memory site, with no server and no WordPress. Printing an undefined name is an error.
 *
 * @example
 * ```ts
 * import { testTheme } from 'wp-node/testing';
 *
 * const theme = await testTheme({ posts: [{ post_title: 'Hello' }] });
 * const { status, html } = await theme.page('/hello/');
 * ```
 */
export async function testTheme({
  theme: folder,
  posts = [],
  services,
  options,
  php,
}: TestOptions = {}): Promise<TestTheme> {
  const theme = new ThemeRuntime(await loadTheme(folder), { services, strict: true });
  await theme.start(rethrow);
  const content = toFixtureRecords(posts);
  const site = toSite(content, { ...theme.files.definition.options, ...options });

  // Each call has a cache of its own, so that tests do not depend on their order.
  const prepare = (url = '/') => {
    const wordpress = memoryWordPress(site, content, php);
    const { pathname, search } = new URL(url, 'http://frontend.test');
    return {
      wordpress,
      renderer: new Renderer({ wordpress, theme, timeout: RENDER_TIMEOUT_SECONDS }),
      requestUrl: splitTrackingParams(pathname, search).url,
    };
  };
  const contextFor = async ({ url, headers }: RenderOptions) => {
    const { wordpress, renderer, requestUrl } = prepare(url);
    const resolution = await wordpress.sourceOf(site).resolve(requestUrl);
    return renderer.contextFor(
      resolution.kind === 'query' ? resolution.query : notFoundQuery(),
      requestUrl,
      () => new Headers(headers),
    );
  };

  return {
    async page(url) {
      const { renderer, requestUrl } = prepare(url);
      const rendered = await renderer.page(requestUrl, () => new Headers());
      return { status: rendered.status, html: 'body' in rendered ? bodyText(rendered.body) : '' };
    },
    render: async (view, options = {}) => (await contextFor(options)).app.views.make(view, options.data).render(),
    async compose(composer, options = {}) {
      const registered = theme.registry.composers.all.find(
        (binding) => binding.name === composer || binding.composer === composer,
      );
      if (!registered && typeof composer === 'string') throw new Error(`The theme has no composer ${composer}.`);
      const binding = registered ?? {
        name: (composer as ComposerClass).name,
        composer: composer as ComposerClass,
        patterns: [],
      };
      const context = await contextFor(options);
      const variables = { ...context.shared, ...options.data };
      const scope = {
        get: (name: string) => variables[name],
        peek: (name: string) => variables[name],
        names: () => Object.keys(variables),
      };
      const view = theme.registry.views.first(binding.patterns) ?? { name: binding.patterns[0] ?? '', file: '' };
      const { defaults, overrides } = await compose([binding], { context, view, scope, post: variables.post });
      return resolveLazyValues({ ...defaults, ...options.data, ...overrides });
    },
  };
}
