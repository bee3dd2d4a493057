import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { LRUCache } from 'lru-cache';
import { toInlineCss } from '../css/index.ts';
import type { HtmlWithPreencodedChunks } from '../html/index.ts';
import { readText } from '../support/index.ts';
import { escapeHtml, type Html } from '../view/index.ts';
import { type Bundle, type BundleFile, findStyleTags, toBundle, toBundleFile } from './bundle.ts';
import { AssetError } from './errors.ts';
import {
  appendQueryAndHash,
  decodePath,
  isUrl,
  normalizeAssetName,
  queryAndHashOf,
  withoutQueryAndHash,
} from './href.ts';
import { findManifest, type Manifest, readManifest } from './manifest.ts';
import { type PublicFile, PublicFolder } from './public-folder.ts';
import { serveFile } from './serve.ts';
import { inlineSvg, readSvg, type Svg } from './svg.ts';

export interface AssetOptions {
  /**
   * Manifests by name, each a file below public/. A call that names none uses `default`, or else the first.
   * Without this option, the default locations of Vite, Bud and Laravel Mix are searched.
   */
  manifests?: Record<string, string>;
  /** While there is no build, `bundle()` prints nothing and warns. Otherwise that is an error. */
  allowUnbuilt?: boolean;
}

const DEFAULT_MANIFEST = 'default';
const HOT_FILE = 'hot';

/** A theme's public/ folder: builds URLs and HTML tags for its files, and serves them. */
export class Assets {
  readonly #folder: PublicFolder;
  readonly #base: string;
  readonly #dev: boolean;
  readonly #inlineBytes: number;
  readonly #warnUnbuilt: ((message: string) => void) | undefined;
  readonly #configured: Map<string, string>;
  readonly #manifests = new Map<string, Manifest | undefined>();
  /** Cached briefly: a disk access for each link would cost more than the rest of a page's head. */
  readonly #linkedFiles = new LRUCache<string, PublicFile>({ max: 1000, ttl: 1000 });
  readonly #inlineCss = new WeakMap<PublicFile, string | undefined>();
  readonly #bundles = new LRUCache<string, Bundle>({ max: 100, ttl: 1000 });
  /** The small stylesheets that bundles have linked, by their URL as the HTML has it. */
  readonly #inlineCssByUrl = new LRUCache<string, string>({ max: 200 });
  readonly #svgs = new WeakMap<PublicFile, Svg>();

  constructor(
    options: {
      folder: string;
      base: string;
      dev: boolean;
      inline?: number;
      warn?(message: string): void;
    } & AssetOptions,
  ) {
    this.#warnUnbuilt = options.allowUnbuilt ? (options.warn ?? (() => {})) : undefined;
    this.#folder = new PublicFolder(options.folder, options.dev);
    this.#base = options.base.replace(/\/$/, '');
    this.#dev = options.dev;
    // A link lets a browser's tools name the file and the line of a rule.
    this.#inlineBytes = options.dev ? 0 : (options.inline ?? 0);
    this.#configured = new Map(Object.entries(options.manifests ?? {}));
    // Fail at startup on a broken manifest, except in development, where the build may not have run yet.
    if (!this.#dev) this.#allManifests();
  }

  /** The URL of a source file in the manifest, or else of a file in public/, with a hash of its content. */
  asset(name: string, manifest?: string): string {
    if (isUrl(name)) return name;
    const server = this.#devServer(manifest);
    if (server && !this.#folder.find(withoutQueryAndHash(name)))
      return `${server}/${encodeURI(withoutQueryAndHash(name))}${queryAndHashOf(name)}`;
    const built = server ? undefined : this.#manifest(manifest)?.files.get(withoutQueryAndHash(name));
    return this.#url(built ? appendQueryAndHash(built, queryAndHashOf(name)) : name);
  }

  /** The tags that load these entries, with all that they import. */
  bundle(entries: string | string[], manifest?: string): Bundle {
    const key = JSON.stringify([entries, manifest]);
    const known = this.#bundles.get(key);
    if (known) return known;
    const bundle = this.#bundle(entries, manifest);
    if (!this.#dev) this.#bundles.set(key, bundle);
    return bundle;
  }

  /** Replaces a page's links to the theme's small stylesheets with their text. */
  inlineStyles(page: HtmlWithPreencodedChunks): HtmlWithPreencodedChunks {
    if (this.#inlineBytes === 0) return page;
    for (const { url, start, end } of findStyleTags(page.source)) {
      const css = this.#inlineCssByUrl.get(url);
      if (css !== undefined) page.replace(start, end, '<style>', css, '</style>');
    }
    return page;
  }

  #bundle(entries: string | string[], manifest: string | undefined): Bundle {
    const names = [entries].flat().map(normalizeAssetName);
    const server = this.#devServer(manifest);
    const files = server
      ? ['@vite/client', ...names].map((name) =>
          this.#folder.find(name)
            ? toBundleFile(name, 'script')
            : toBundleFile(`${server}/${encodeURI(name)}`, 'module'),
        )
      : names.flatMap((name) => this.#entry(name, manifest));
    for (const { kind, href } of files) {
      const css = kind === 'style' ? this.#cssToInline(href) : undefined;
      if (css !== undefined) this.#inlineCssByUrl.set(escapeHtml(this.#url(href)), css);
    }
    // Modules import each other without our `?v=` hash, and a module that is loaded from two URLs runs twice.
    return toBundle(files, ({ kind, href }) => this.#url(href, kind === 'module' || kind === 'preload'));
  }

  /** An SVG file's own markup, with these attributes on its root element. */
  svg(name: string, attributes: Record<string, unknown> = {}): Html {
    const file = this.#folder.find(normalizeAssetName(name)) ?? this.#builtFile(normalizeAssetName(name));
    const svg = this.#svgs.get(file) ?? readSvg(file.path);
    this.#svgs.set(file, svg);
    return inlineSvg(svg, attributes);
  }

  /** Whether a browser gets a file from Vite's dev server, which then updates it in place. */
  get hasDevServer(): boolean {
    return this.#devServer(undefined) !== undefined;
  }

  /** Whether a request's path, still percent-encoded, is a file in public/. */
  has(path: string): boolean {
    return this.#requestedFile(path) !== undefined;
  }

  async serve(request: Request, path: string): Promise<Response> {
    const found = this.#requestedFile(path);
    if (!found) return new Response('Not found.', { status: 404 });
    const { name, file } = found;
    const { search, searchParams } = new URL(request.url);
    const isBuilt = !this.#dev && (this.#isHashed(name) || this.#isHashed(name + search));
    const isVersioned = searchParams.has('v') && searchParams.get('v') === file.version;
    return serveFile(request, name, file, isBuilt || isVersioned);
  }

  #requestedFile(path: string): { name: string; file: PublicFile } | undefined {
    const name = decodePath(path.slice(1));
    const file = name && name !== HOT_FILE && this.#folder.find(name);
    return file ? { name, file } : undefined;
  }

  #url(href: string, isModule = false): string {
    if (isUrl(href)) return href;
    const path = withoutQueryAndHash(href);
    const file = this.#file(path);
    const isHashed = !this.#dev && this.#isHashed(normalizeAssetName(href).replace(/#.*/s, ''));
    return appendQueryAndHash(
      `${this.#base}/${encodeURI(path)}${isHashed || isModule ? '' : `?v=${file.version}`}`,
      queryAndHashOf(href),
    );
  }

  #cssToInline(href: string): string | undefined {
    const file = this.#inlineBytes > 0 && !isUrl(href) && this.#file(withoutQueryAndHash(href));
    if (!file || file.size > this.#inlineBytes) return undefined;
    if (!this.#inlineCss.has(file))
      this.#inlineCss.set(file, toInlineCss(readFileSync(file.path, 'utf8'), this.#url(href)));
    return this.#inlineCss.get(file);
  }

  #file(name: string): PublicFile {
    const known = this.#linkedFiles.get(name);
    if (known) return known;
    const file = this.#folder.find(name);
    if (file && !this.#dev) this.#linkedFiles.set(name, file);
    if (file) return file;
    const fix = this.#dev ? 'Check the name, or build the assets' : 'Check the name, or build the assets and restart';
    throw new AssetError(`There is no asset "${name}" in ${this.#folder.path} or its manifest. ${fix}.`);
  }

  #builtFile(name: string): PublicFile {
    const built = this.#allManifests().find(({ files }) => files.has(name));
    return this.#file(withoutQueryAndHash(built?.files.get(name) ?? name));
  }

  #entry(name: string, manifest: string | undefined): BundleFile[] {
    const found = this.#manifest(manifest);
    if (found || !this.#warnUnbuilt || this.#folder.find(name))
      return found?.entries.get(name) ?? [toBundleFile(name, 'script')];
    this.#warnUnbuilt(`${name} is not built yet, so pages do not have it. Run "npm run build".`);
    return [];
  }

  #isHashed(href: string): boolean {
    return this.#allManifests().some(({ hashed }) => hashed.has(href));
  }

  #manifestNames(): string[] {
    return this.#configured.size > 0 ? [...this.#configured.keys()] : [DEFAULT_MANIFEST];
  }

  #allManifests(): Manifest[] {
    return this.#manifestNames().flatMap((name) => this.#manifest(name) ?? []);
  }

  #manifestName(requested: string | undefined): string {
    const names = this.#manifestNames();
    const name = requested ?? (names.includes(DEFAULT_MANIFEST) ? DEFAULT_MANIFEST : names[0]);
    if (name !== undefined && names.includes(name)) return name;
    throw new AssetError(`There is no manifest "${name}". Use ${names.join(' or ')}, or add it to assets.manifests.`);
  }

  /** Read once, or in development on each use. */
  #manifest(requested: string | undefined): Manifest | undefined {
    const name = this.#manifestName(requested);
    if (this.#dev || !this.#manifests.has(name)) {
      const file = this.#configured.get(name) ?? findManifest(this.#folder.path);
      this.#manifests.set(
        name,
        file === undefined ? undefined : readManifest(this.#folder.path, normalizeAssetName(file)),
      );
    }
    return this.#manifests.get(name);
  }

  /** The URL that Vite's dev server writes to public/hot while it runs. That server replaces the default manifest. */
  #devServer(manifest: string | undefined): string | undefined {
    if (!this.#dev || this.#manifestName(manifest) !== this.#manifestName(undefined)) return undefined;
    const file = join(this.#folder.path, HOT_FILE);
    const url = existsSync(file) ? readText(file).trim() : '';
    return isUrl(url) ? url.replace(/\/+$/, '') : undefined;
  }
}
