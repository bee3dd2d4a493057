import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import { z } from 'zod';
import { readText } from '../support/index.ts';
import { type BundleFile, toBundleFile } from './bundle.ts';
import { AssetError } from './errors.ts';
import { isUrl, normalizeAssetName } from './href.ts';

/** The output of a build. Its files are paths below public/, perhaps with a query, or full URLs. */
export interface Manifest {
  /** The built files, by the name of their source file. */
  files: Map<string, string>;
  entries: Map<string, BundleFile[]>;
  /** The files whose URL changes with their content. */
  hashed: Set<string>;
}

const DEFAULT_LOCATIONS = [
  'build/manifest.json',
  'build/.vite/manifest.json',
  '.vite/manifest.json',
  'entrypoints.json',
  'mix-manifest.json',
];

/** Detects hashed file names. A build may also emit names without a hash, which browsers must not cache forever. */
const VITE_HASH = /[.-](?![a-z-]{8}\.)[\w-]{8}\.\w+$/;
const WEBPACK_HASH = /\?id=\w+$|[.-][\da-f]{6,}(\.\w+)+$/;

const paths = z.array(z.string()).default([]);
const viteSchema = z.record(
  z.string(),
  z.object({ file: z.string(), css: paths, assets: paths, imports: paths, isEntry: z.boolean().optional() }),
);
const flatSchema = z.record(z.string(), z.string());
/** Bud 5 has an entry's files in an object, and Bud 6 in an array. */
const budFiles = z.union([z.array(z.string()), flatSchema.transform(Object.values<string>)]).default([]);
const budSchema = z.record(z.string(), z.object({ css: budFiles, js: budFiles, mjs: budFiles }));

/** public/manifest.json is not a default location, because it is more often a web app manifest. */
export function findManifest(folder: string): string | undefined {
  return DEFAULT_LOCATIONS.find((name) => existsSync(join(folder, name)));
}

/** Tells Vite's, Bud's and Mix's formats apart by their shape. */
export function readManifest(folder: string, name: string): Manifest {
  // Files are relative to the build's folder, which is above Vite's .vite/.
  const build = posix.dirname(name).replace(/(^|\/)\.vite$/, '');
  const locate = (href: string) => (isUrl(href) ? href : posix.join(build, normalizeAssetName(href)));
  const sibling = (file: string) => join(folder, posix.dirname(name), file);

  if (posix.basename(name) === 'entrypoints.json') {
    const files = existsSync(sibling('manifest.json')) ? parse(sibling('manifest.json'), flatSchema) : {};
    return fromWebpack(files, parse(join(folder, name), budSchema), locate);
  }
  const json = parse(join(folder, name), z.union([viteSchema, flatSchema]));
  if (!isFlat(json)) return fromVite(json, locate);
  const entrypoints = existsSync(sibling('entrypoints.json')) ? parse(sibling('entrypoints.json'), budSchema) : {};
  return fromWebpack(json, entrypoints, locate);
}

function isFlat(json: object): json is Record<string, string> {
  return Object.values(json).every((value) => typeof value === 'string');
}

function parse<T>(file: string, schema: z.ZodType<T>): T {
  if (!existsSync(file))
    throw new AssetError(`There is no manifest at ${file}. Build the assets, or mend assets.manifests in theme.ts.`);
  const text = readText(file);
  try {
    return schema.parse(JSON.parse(text));
  } catch (cause) {
    const reason =
      cause instanceof SyntaxError
        ? `is not valid JSON (${cause.message.replace(/\s+/g, ' ')})`
        : 'is not a manifest of Vite, Bud or Laravel Mix';
    throw new AssetError(`${file} ${reason}. Build the assets again.`, { cause });
  }
}

type Locate = (href: string) => string;

function fromVite(json: z.infer<typeof viteSchema>, locate: Locate): Manifest {
  const chunks = new Map(Object.entries(json));
  // Imports come first, so that an entry's own styles win. Chunks may import each other.
  const filesFor = (key: string, seen: Set<string>): BundleFile[] => {
    const chunk = chunks.get(key);
    if (!chunk || seen.has(key)) return [];
    const bundleFile = toBundleFile(locate(chunk.file), 'module');
    const isImported = seen.size > 0;
    seen.add(key);
    return [
      ...chunk.imports.flatMap((imported) => filesFor(imported, seen)),
      ...chunk.css.map((file) => toBundleFile(locate(file), 'module')),
      isImported && bundleFile.kind === 'module' ? { ...bundleFile, kind: 'preload' } : bundleFile,
    ];
  };
  const built = [...chunks.values()].flatMap(({ file, css, assets }) => [file, ...css, ...assets]);
  // With `cssCodeSplit: false`, all styles are in one file that no entry names.
  const allStyles = filesFor('style.css', new Set());
  const entryFiles = (key: string) => [
    ...(chunks.get('style.css')?.isEntry ? [] : allStyles),
    ...filesFor(key, new Set()),
  ];
  return {
    files: new Map([...chunks].map(([key, { file }]) => [normalizeAssetName(key), locate(file)])),
    entries: new Map([...chunks.keys()].map((key) => [normalizeAssetName(key), entryFiles(key)])),
    hashed: new Set(built.filter((file) => VITE_HASH.test(file)).map(locate)),
  };
}

function fromWebpack(json: Record<string, string>, entrypoints: z.infer<typeof budSchema>, locate: Locate): Manifest {
  const files = new Map(Object.entries(json).map(([key, href]) => [normalizeAssetName(key), locate(href)]));
  const entries = new Map<string, BundleFile[]>();
  // Mix has no list of entries: a script needs the runtime and the libraries that mix.extract() took out of it.
  const extracted = ['manifest.js', 'vendor.js'].flatMap((name) =>
    [...files].filter(([key]) => posix.basename(key) === name).map(([, href]) => toBundleFile(href, 'script')),
  );
  for (const [key, href] of files) {
    const bundleFile = toBundleFile(href, 'script');
    entries.set(key, bundleFile.kind === 'script' ? [...extracted, bundleFile] : [bundleFile]);
  }
  for (const [key, { css, js, mjs }] of Object.entries(entrypoints)) {
    const entryFiles = [...css, ...js, ...mjs].map((href) => toBundleFile(locate(href), 'script'));
    entries.set(key, entryFiles);
  }
  const built = [...entries.values()].flat().map(({ href }) => href);
  return { files, entries, hashed: new Set(built.filter((href) => WEBPACK_HASH.test(href))) };
}
