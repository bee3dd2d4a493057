import { posix } from 'node:path';

export const EXTENSION = '.njk';
const SEPARATOR = '::';

/** The canonical, dotted form of a name: `partials/page-header.njk` gives `partials.page-header`. */
export function viewName(name: string): string {
  return withoutExtension(normalize(name)).replaceAll('/', '.');
}

/** `shop::cart` has the namespace `shop`, and is `cart` within it. */
export function splitName(name: string): { namespace: string | undefined; local: string } {
  const end = name.indexOf(SEPARATOR);
  if (end === -1) return { namespace: undefined, local: name };
  return { namespace: name.slice(0, end), local: name.slice(end + SEPARATOR.length) };
}

export function addNamespace(namespace: string | undefined, local: string): string {
  return namespace === undefined ? local : namespace + SEPARATOR + local;
}

/** Resolves `.` and `..`, and normalizes Unicode, because file systems encode accents differently. */
export function normalize(name: string): string {
  const { namespace, local } = splitName(name);
  return addNamespace(namespace, local.includes('/') ? posix.normalize(local) : local).normalize();
}

/** Resolves `./x` and `../x` against the path of the referring view. Other names are returned as they are. */
export function resolveName(name: string, fromPath: string): string {
  if (!name.startsWith('./') && !name.startsWith('../')) return name;
  const { namespace, local } = splitName(fromPath);
  return addNamespace(namespace, posix.join(posix.dirname(local), name));
}

/** The paths inside a view folder that a normalized name may mean, likeliest first. */
export function pathsFor(name: string, otherExtensions: Iterable<string>): string[] {
  const stem = withoutExtension(name);
  const extensions = stem === name ? [EXTENSION, ...otherExtensions] : [EXTENSION];
  if (!stem.includes('.')) return extensions.map((extension) => stem + extension);
  // A dot usually stands for a slash, but it may be part of the file's name, as in `icons/logo.svg`.
  return [...extensions.flatMap((extension) => [stem.replaceAll('.', '/') + extension, stem + extension]), name];
}

/** The views that a component's name may mean. */
export function componentViews(name: string): string[] {
  const { namespace, local } = splitName(name);
  // Replace slashes with dots, so that `../x` in a name from data cannot lead out of `components/`.
  const view = addNamespace(namespace, `components.${local.replaceAll('/', '.')}`);
  return [view, `${view}.index`];
}

/** Throws unless a theme may give this name to a tag, filter or test of its own. */
export function checkCustomName(kind: string, name: string, isBuiltIn: boolean): void {
  if (isBuiltIn) throw new TypeError(`The ${kind} "${name}" is built in. Choose another name.`);
  if (!/^[a-z]\w*$/i.test(name)) {
    throw new TypeError(`"${name}" cannot name a ${kind}. Use a letter, then letters, digits and underscores.`);
  }
}

function withoutExtension(name: string): string {
  return name.endsWith(EXTENSION) ? name.slice(0, -EXTENSION.length) : name;
}
