import { createHash } from 'node:crypto';
import { closeSync, openSync, readdirSync, readFileSync, readSync, realpathSync, statSync } from 'node:fs';
import { join, sep } from 'node:path';
import { promisify } from 'node:util';
import { brotliCompress, constants, gzip } from 'node:zlib';

type Compression = 'br' | 'gzip';

const HIDDEN = /(^|\/)\.(?!well-known\/)/;
const CHUNK_BYTES = 256 * 1024;
/** Not Brotli's maximum quality: that takes about two seconds a megabyte, and the first visitor would wait. */
const BROTLI = { params: { [constants.BROTLI_PARAM_QUALITY]: 9 } };

/** One version of a file, with its cached hash and compressed bodies. A file that changes gets a new instance. */
export class PublicFile {
  #version: string | undefined;
  readonly #compressed: Partial<Record<Compression, Promise<Buffer>>> = {};

  readonly path: string;
  readonly size: number;
  /** Built from the size and timestamps, so it changes with the file and needs no read. */
  readonly stamp: string;

  constructor(path: string, size: number, stamp: string) {
    this.path = path;
    this.size = size;
    this.stamp = stamp;
  }

  /** A hash of the content, and so the same on every machine. */
  get version(): string {
    this.#version ??= hashFile(this.path);
    return this.#version;
  }

  compressed(encoding: Compression): Promise<Buffer> {
    this.#compressed[encoding] ??= compress(readFileSync(this.path), encoding);
    return this.#compressed[encoding];
  }
}

/** A theme's public/ folder. Names are paths below it, with forward slashes. */
export class PublicFolder {
  readonly path: string;
  /** The names of all files, unless `isLive`. Most requests are for pages, and this saves them a disk access. */
  readonly #listed: Set<string> | undefined;
  readonly #files = new Map<string, PublicFile>();

  /** @param isLive Whether to notice files that are added later. */
  constructor(path: string, isLive: boolean) {
    this.path = path;
    this.#listed = isLive ? undefined : new Set(this.#list(''));
  }

  find(name: string): PublicFile | undefined {
    // File systems and editors differ in how they encode accents.
    return this.#find(name) ?? this.#find(name.normalize('NFC')) ?? this.#find(name.normalize('NFD'));
  }

  #find(name: string): PublicFile | undefined {
    if (this.#listed ? !this.#listed.has(name) : !isCanonicalName(name)) return undefined;
    const found = this.#inspect(name);
    if (!found?.stats.isFile()) return undefined;

    const { size, mtimeMs, ctimeMs } = found.stats;
    const stamp = [size, mtimeMs, ctimeMs].map((number) => number.toString(36)).join('-');
    if (this.#files.get(found.path)?.stamp !== stamp)
      this.#files.set(found.path, new PublicFile(found.path, size, stamp));
    return this.#files.get(found.path);
  }

  /** Follows symlinks, but not out of the folder or to a hidden file. */
  #inspect(name: string) {
    try {
      const root = realpathSync.native(this.path) + sep;
      const path = realpathSync.native(join(root, name));
      const relative = (path + sep).slice(root.length).replaceAll(sep, '/');
      return (path + sep).startsWith(root) && !HIDDEN.test(relative) ? { path, stats: statSync(path) } : undefined;
    } catch {
      return undefined;
    }
  }

  /** @param ancestors The real paths of the parent folders, to detect symlink cycles. */
  #list(name: string, ancestors: string[] = []): string[] {
    const found = this.#inspect(name);
    if (!found || ancestors.includes(found.path)) return [];
    if (!found.stats.isDirectory()) return isCanonicalName(name) ? [name] : [];
    return readdirSync(found.path).flatMap((child) =>
      this.#list(name ? `${name}/${child}` : child, [...ancestors, found.path]),
    );
  }
}

/** Allows only one path for each file: no `..`, hidden segment, doubled slash or backslash. */
function isCanonicalName(name: string): boolean {
  return !HIDDEN.test(name) && !name.includes('\\') && !name.split('/').includes('');
}

function hashFile(path: string): string {
  const hash = createHash('sha1');
  const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
  const descriptor = openSync(path, 'r');
  try {
    for (let read = readSync(descriptor, chunk); read > 0; read = readSync(descriptor, chunk))
      hash.update(chunk.subarray(0, read));
  } finally {
    closeSync(descriptor);
  }
  return hash.digest('hex').slice(0, 10);
}

function compress(bytes: Buffer, encoding: Compression): Promise<Buffer> {
  return encoding === 'br' ? promisify(brotliCompress)(bytes, BROTLI) : promisify(gzip)(bytes, { level: 9 });
}
