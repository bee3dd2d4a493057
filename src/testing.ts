import { loadTheme } from './app/load-theme.ts';
import { Renderer } from './app/renderer.ts';
import { RunningTheme, rethrow } from './app/theme-runtime.ts';
import { type ComposerClass, compose } from './composers/index.ts';
import { notFound, splitAddress } from './query/index.ts';
import type { SiteOptions } from './records/index.ts';
import { type PostFixture, toContent, toSite } from './testing/fixtures.ts';
import { memoryWordPress } from './testing/memory-source.ts';
import { type Data, settle } from './view/index.ts';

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
  const theme = new RunningTheme(await loadTheme(folder), { services, strict: true });
  await theme.start(rethrow);
  const content = toContent(posts);
  const site = toSite(content, { ...theme.files.definition.options, ...options });

  // Each call has a cache of its own, so that tests do not depend on their order.
  const open = (url = '/') => {
    const wordpress = memoryWordPress(site, content);
    const { pathname, search } = new URL(url, 'http://frontend.test');
    return {
      wordpress,
      renderer: new Renderer({ wordpress, theme, timeout: RENDER_SECONDS }),
      address: splitAddress(pathname, search).address,
    };
  };
  const stageFor = async ({ url, headers }: Setting) => {
    const { wordpress, renderer, address } = open(url);
    const resolution = await wordpress.sourceOf(site).resolve(address);
    return renderer.stageFor(
      resolution.kind === 'query' ? resolution.query : notFound(),
      address,
      () => new Headers(headers),
    );
  };

  return {
    async page(url) {
      const { renderer, address } = open(url);
      const rendered = await renderer.page(address, () => new Headers());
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
      const stage = await stageFor(setting);
      const given = { ...stage.shared, ...setting.data };
      const scope = {
        get: (name: string) => given[name],
        peek: (name: string) => given[name],
        names: () => Object.keys(given),
      };
      const view = theme.registry.views.first(binding.patterns) ?? { name: binding.patterns[0] ?? '', file: '' };
      const { defaults, overrides } = await compose([binding], { stage, view, scope, post: given.post });
      return settle({ ...defaults, ...setting.data, ...overrides });
    },
  };
}
