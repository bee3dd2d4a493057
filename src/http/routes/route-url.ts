import { isPost, isTerm } from '../../facade/index.ts';
import { percentDecode, urlBasePath } from '../../support/index.ts';
import type { RouteBinding, RouteTable } from './routes.ts';

/** Matches `:name`, an optional `{pattern}` that may contain braces, and an optional `?`. */
const PARAMETER = /(\/?):(\w+)(?:\{((?:[^{}]|\{[^{}]*\})*)\})?(\?)?/g;

/** The URL of a named route. `frontend` is the public URL, or '' for a root-relative result. */
export function routeUrl(
  table: RouteTable,
  frontend: string,
  name: string,
  params: Record<string, unknown> = {},
): string {
  const route = table.routes.findLast((candidate) => candidate.isNamed && candidate.name === name);
  if (!route) {
    const names = table.routes.filter(({ isNamed }) => isNamed).map((candidate) => candidate.name);
    throw new Error(`There is no route named "${name}". The names are: ${names.join(', ') || 'none'}.`);
  }
  const unused = new Map(Object.entries(params).filter(([, value]) => value !== undefined && value !== null));
  const fill = (pattern: string) =>
    pattern.replace(PARAMETER, (_, slash, key, constraint, optional) => {
      const value = toParamString(params[key], route.bindings[key]);
      unused.delete(key);
      if (value === '' && optional) return '';
      if (value === '' || !new RegExp(`^(?:${constraint ?? '.+'})$`, 's').test(value)) {
        throw new Error(`The route "${name}" needs a "${key}"${constraint ? ` that matches ${constraint}` : ''}.`);
      }
      return slash + encodeURIComponent(value);
    });

  const base = URL.parse(frontend);
  const origin = route.host ? `${base?.protocol ?? ''}//${fill(route.host)}${urlBasePath(frontend)}` : frontend;
  const path = fill(route.path) || '/';
  const search = new URLSearchParams([...unused].map(([key, value]): [string, string] => [key, toParamString(value)]));
  return origin + path + (search.size > 0 ? `?${search}` : '');
}

function toParamString(value: unknown, binding?: RouteBinding): string {
  if (isPost(value)) return binding?.by === 'id' ? String(value.ID) : percentDecode(value.post_name);
  if (isTerm(value)) return binding?.by === 'id' ? String(value.term_id) : percentDecode(value.slug);
  return String(value ?? '');
}
