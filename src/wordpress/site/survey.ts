import { WordPressError } from '../errors.ts';
import { type Addresses, isSameHost, Links } from '../links.ts';
import type { Client } from '../rest/client.ts';
import { IDLE_ROUTE } from '../rest/transport.ts';
import { askFrontEnd, type Verdict } from './verdict.ts';

/** No site has a post with this id. */
const NO_SUCH_POST = '/?p=2147483647';

export function addressesOf(client: Client, home: string, wordpress: string, frontend: string): Addresses {
  const isOwn = isSameHost(client.url, home) || isSameHost(client.url, wordpress);
  return {
    home: home.replace(/\/$/, ''),
    wordpress: wordpress.replace(/\/$/, ''),
    frontend,
    ...(isOwn ? {} : { internal: client.url }),
  };
}

/** What WordPress's own front end says of its home, or nothing if its word on addresses cannot be had. */
export async function meetFrontEnd(client: Client, addresses: Addresses): Promise<Verdict | undefined> {
  const { host } = client;
  const links = new Links(addresses);
  const ask = (path: string) => askFrontEnd(client, links, path).catch(unlessShutOff);
  let home = await ask('/');
  // WordPress redirects a port or scheme other than its own. Its own name is safe to give unless it is the frontend's.
  if (home?.kind === 'silent' && addresses.internal && !host.ownName && !isHomeElsewhere(addresses)) {
    host.ownName = new URL(addresses.home);
    home = await ask('/').catch(() => undefined);
    if (home?.kind !== 'page') host.ownName = undefined;
  }
  if (home?.kind !== 'page') return undefined;
  // A holding page says 200 to everything, and so does PHP once it has lost its headers.
  return home.namesRecords || (await ask(NO_SUCH_POST))?.kind !== 'page' ? home : undefined;
}

/** Meets the host of a site whose plugin answers, and says whether its front end does too. */
export async function surveyWithPlugin(client: Client, addresses: Addresses): Promise<boolean> {
  const hasFrontEnd = (await meetFrontEnd(client, addresses).catch(() => undefined)) !== undefined;
  await surveyHost(client, addresses, hasFrontEnd);
  return hasFrontEnd;
}

/** Under a PHP theme that is broken, or a web server that hangs up on visitors, the REST API still works. */
function unlessShutOff(error: WordPressError): undefined {
  if (error.code !== 'unreachable' && (error.status ?? 0) < 500) throw error;
}

function isHomeElsewhere({ home, wordpress, frontend }: Addresses): boolean {
  return home === frontend || !isSameHost(home, wordpress);
}

/** Notes how the host differs from a plain one. It is done once, and gives one warning for one cause. */
export async function surveyHost(client: Client, addresses: Addresses, hasFrontEnd: boolean): Promise<void> {
  const { host } = client;
  const { quirks } = host;
  if (host.isSurveyed) return;
  if (host.hasGate) await surveyGate(client);

  if (isHomeElsewhere(addresses)) {
    quirks.note(
      'name',
      `WordPress's Site Address, ${addresses.home}, is taken for the frontend's and is never called; requests go to ${client.url}. Keep WP_URL on WordPress itself.`,
    );
  } else if (addresses.internal) {
    quirks.note(
      'name',
      `WordPress is reached at ${client.url} but calls itself ${addresses.wordpress}. Its images and files are linked there, so check that visitors can reach that.`,
    );
  }
  const isExplained = isHomeElsewhere(addresses) || host.losesHeaders || quirks.get('entrance');
  if (!hasFrontEnd && !isExplained) {
    quirks.note(
      'frontEnd',
      "WordPress's own front end is redirected or switched off, so its redirects and feeds may be lost. Let requests with the user agent wp-node through.",
    );
  }
  if (hasFrontEnd && !isExplained && (await lacksWpJson(client))) {
    quirks.note('entrance', `${client.url}/wp-json/ is missing or moved. Nothing need be done: ?rest_route= is used.`);
  }
  host.isSurveyed = true;
}

async function surveyGate(client: Client): Promise<void> {
  const user = await client.get<{ id?: number } | null>('/wp/v2/users/me', { _fields: 'id' }).catch(() => undefined);
  if (user?.data?.id) {
    throw new WordPressError(
      'The login for HTTP Basic authentication also logs in to WordPress, so pages would show what visitors may not see. Give WP_BASIC_AUTH a login of its own; an Application Password belongs in WP_APP_PASSWORD.',
      { code: 'logged_in' },
    );
  }
  client.host.quirks.note(
    'gate',
    'WordPress is behind HTTP Basic authentication, so browsers will ask for it when they load its images. Exempt /wp-content/ and /wp-includes/ from it.',
  );
}

async function lacksWpJson(client: Client): Promise<boolean> {
  const reply = await client.head(`/wp-json${IDLE_ROUTE}`).catch(() => undefined);
  return reply !== undefined && reply.status < 429 && !reply.headers['content-type']?.includes('json');
}
