import { existsSync, readFileSync, statSync } from 'node:fs';
import { join, posix } from 'node:path';
import { unescape as percentDecode } from 'node:querystring';
import { locateBuild } from '../packages.ts';
import { DOCUMENT_ROOT, type Php } from './php.ts';

export type Route =
  | { kind: 'script'; file: string; pathInfo?: string }
  | { kind: 'static'; file: string; contents: Uint8Array }
  | { kind: 'folder' }
  | { kind: 'outside' };

const { assets } = locateBuild();

/** Decides what answers a path, as Apache does with WordPress's .htaccess: a file if there is one, else index.php. */
export function route(php: Php, path: string): Route {
  const file = DOCUMENT_ROOT + posix.join('/', percentDecode(path));
  if (!`${file}/`.startsWith(`${php.root}/`) || file.includes('\0')) return { kind: 'outside' };

  const [, script, pathInfo] = /^(.+?\.php)(\/.*)?$/.exec(file) ?? [];
  if (script && php.isFile(script)) return { kind: 'script', file: script, pathInfo };

  const index = posix.join(file, 'index.php');
  if (php.isFile(index)) return file.endsWith('/') ? { kind: 'script', file: index } : { kind: 'folder' };

  const contents = php.isFile(file) ? php.read(file) : readAsset(file.slice(php.root.length));
  return contents ? { kind: 'static', file, contents } : { kind: 'script', file: `${php.root}/index.php` };
}

function readAsset(path: string): Uint8Array | undefined {
  // On Windows a backslash separates folders, and could lead out of this one.
  if (path.includes('\\')) return undefined;
  const file = join(assets, path);
  return existsSync(file) && statSync(file).isFile() ? readFileSync(file) : undefined;
}
