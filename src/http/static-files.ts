import { hash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { join, sep } from 'node:path';
import { serveStatic } from '@hono/node-server/serve-static';
import type { MiddlewareHandler } from 'hono';
import { decode } from '../wordpress/index.ts';

/** A theme's public/ folder. It is listed once, so a request can name only a file that is really in it. */
export class StaticFiles {
  readonly #files = new Map<string, string>();
  readonly #versions = new Map<string, string>();

  constructor(folder: string) {
    const root = existsSync(folder) ? realpathSync(folder) : undefined;
    for (const name of root ? readdirSync(root, { recursive: true, encoding: 'utf8' }) : []) {
      const path = `/${name.replaceAll(sep, '/')}`;
      const file = join(root ?? '', name);
      const isHidden = /\/\.(?!well-known\/)/.test(path);
      const isInside = existsSync(file) && realpathSync(file).startsWith(root + sep);
      if (!isHidden && isInside && statSync(file).isFile()) this.#files.set(path, file);
    }
  }

  has(path: string): boolean {
    return this.#files.has(decode(path));
  }

  /** A file's path with a hash of its content, under which browsers may keep it for good. */
  versioned(name: string): string {
    const path = `/${name.replace(/^\//, '')}`;
    const version = this.#versionOf(path);
    if (!version)
      throw new Error(`There is no public${path} in the theme. Check the name, and restart after adding a file.`);
    return `${encodeURI(path)}?v=${version}`;
  }

  middleware(): MiddlewareHandler {
    return async (context, next) => {
      const path = decode(context.req.path);
      const file = this.#files.get(path);
      if (!file) return next();
      const version = this.#versionOf(path);
      const isVersioned = context.req.query('v') === version;
      context.header(
        'cache-control',
        isVersioned ? 'public, max-age=31536000, immutable' : 'public, max-age=0, must-revalidate',
      );
      context.header('etag', `"${version}"`);
      if (context.req.header('if-none-match')?.includes(`"${version}"`)) return context.body(null, 304);
      return serveStatic({ path: file })(context, next);
    };
  }

  #versionOf(path: string): string | undefined {
    const file = this.#files.get(path);
    if (file && !this.#versions.has(path)) this.#versions.set(path, hash('sha1', readFileSync(file)).slice(0, 10));
    return this.#versions.get(path);
  }
}
