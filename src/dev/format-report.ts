import type { RequestReport } from '../app/request-profiler.ts';
import type { MainQuery } from '../query/index.ts';
import { percentDecode } from '../support/index.ts';

const formatTime = (milliseconds = 0) => `${milliseconds.toFixed(1).padStart(7)} ms`;

/** A report as text, for `explain` and for the panel under `dev`. */
export function formatReport({
  query,
  hierarchy,
  chosenView,
  template,
  steps,
  requests,
  dependencies,
}: RequestReport): string {
  const sections: Record<string, string[]> = {
    Query: query ? describeQuery(query) : [],
    "Plugin's template": template ? [`${template}. A view of this name takes its place.`] : [],
    Hierarchy: hierarchy.map((name) => `${name === chosenView ? '→' : ' '} ${name}`),
    'Views and composers': steps
      .filter(({ kind }) => kind !== 'call')
      .map(({ kind, name, milliseconds, note }) =>
        kind === 'view'
          ? `${formatTime(milliseconds)}  ${name}`
          : `${formatTime(milliseconds)}    composer ${name}: ${note ?? 'failed'}`,
      ),
    'PHP calls': steps
      .filter(({ kind }) => kind === 'call')
      .map(({ name, milliseconds }) => `${formatTime(milliseconds)}  ${name}`),
    'WordPress requests': requests.map(
      ({ method, url, params, status, milliseconds }) =>
        `${formatTime(milliseconds)}  ${status} ${method} ${formatVisit(url, params) ?? formatRequestUrl(url)}`,
    ),
    Tags: wrap(dependencies?.tags.toSorted() ?? []),
  };
  // Omit empty sections, as for a redirect or a static file. "No WordPress requests" is always worth showing.
  return Object.entries(sections)
    .filter(([title, lines]) => lines.length > 0 || title === 'WordPress requests')
    .map(([title, lines]) => [title, ...(lines.length > 0 ? lines : ['none']).map((line) => `  ${line}`)].join('\n'))
    .join('\n\n');
}

function describeQuery({ flags, vars, queried, posts, found }: MainQuery): string[] {
  const subject =
    queried && ('record' in queried ? `${queried.record.id} ${percentDecode(queried.record.slug)}` : queried.name);
  const definedVars = Object.entries(vars).filter(([, value]) => value !== undefined);
  return [
    flags.map((flag) => `is_${flag}`).join(', '),
    queried ? `queried object: ${queried.kind} ${subject}` : '',
    definedVars.length > 0 ? `variables: ${definedVars.map(([name, value]) => `${name}=${value}`).join(', ')}` : '',
    `posts: ${posts.map(({ id }) => id).join(', ') || 'none'} (of ${found})`,
  ].filter(Boolean);
}

/** A visit's URL without its token, and what the visit was for. Undefined for any other request. */
function formatVisit(url: string, encoded?: string): string | undefined {
  const { pathname, search } = new URL(url);
  const [, page, purpose] = /^(.*)[?&]wp-node-visit=(\w+)\.\w+$/.exec(pathname + search) ?? [];
  if (!page) return undefined;
  const { params } = encoded ? JSON.parse(Buffer.from(encoded, 'base64url').toString()) : { params: undefined };
  return `${percentDecode(page)} (visit: ${purpose})${params ? ` ${JSON.stringify(params).slice(0, 100)}` : ''}`;
}

/** The REST route and its params, without the params that every request has. */
function formatRequestUrl(url: string): string {
  const { pathname, searchParams } = new URL(url);
  const route = searchParams.get('rest_route') ?? pathname;
  const params = searchParams.get('q');
  if (params) return `${route} ${Buffer.from(params, 'base64url').toString().slice(0, 100)}`;
  for (const name of ['rest_route', '_fields', '_locale', 'acf_format']) searchParams.delete(name);
  return route + (searchParams.size > 0 ? `?${percentDecode(String(searchParams))}` : '');
}

function wrap(words: string[]): string[] {
  return words.join(' ').match(/\S.{0,100}(?= |$)/g) ?? [];
}
