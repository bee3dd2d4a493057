import { posix } from 'node:path';

const EXTENSION = '.njk';

/** The canonical, dotted form of a name: `partials/page-header.njk` gives `partials.page-header`. */
export function viewName(name: string): string {
  return withoutExtension(normalize(name)).replaceAll('/', '.');
}

/** Resolves `.` and `..`, and spells accents one way, since file systems differ on that. */
export function normalize(name: string): string {
  return (name.includes('/') ? posix.normalize(name) : name).normalize();
}

/** Resolves `./x` and `../x` against the path of the view that says so. Other names are returned as they are. */
export function resolveName(name: string, fromPath: string): string {
  return name.startsWith('./') || name.startsWith('../') ? posix.join(posix.dirname(fromPath), name) : name;
}

/** The paths inside a view folder that a normalized name may mean, likeliest first. */
export function pathsFor(name: string): string[] {
  const stem = withoutExtension(name);
  if (!stem.includes('.')) return [stem + EXTENSION];
  // A dot usually stands for a slash, but it may be part of the file's name, as in `icons/logo.svg`.
  return [stem.replaceAll('.', '/') + EXTENSION, stem + EXTENSION, name];
}

function withoutExtension(name: string): string {
  return name.endsWith(EXTENSION) ? name.slice(0, -EXTENSION.length) : name;
}
