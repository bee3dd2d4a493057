import { clientOptionsOf } from '../../app/connect.ts';
import type { Config } from '../../app/settings.ts';
import { Client, type Quirk, WordPressError } from '../../rest/index.ts';
import { type Checkup, checkUp } from '../../sources/index.ts';
import { type Finding, judge, skip } from './finding.ts';
import { examineServer, examineWebhook } from './webhook.ts';

/** Each quirk's subject, and what is said in its absence. */
const QUIRKS: Record<Quirk, [string, string]> = {
  moved: ['redirects', 'The address is final.'],
  gate: ['Basic authentication', 'None is asked for.'],
  entrance: ['REST address', '?rest_route= answers.'],
  noise: ['JSON', 'Nothing is printed around it.'],
  name: ['Site Address', 'WordPress is reached by its own name.'],
  frontEnd: ['front end', 'It answers for old slugs, redirects and feeds.'],
  cache: ['cache', 'None shows itself in front of the REST API.'],
  throttle: ['rate limit', 'None was met.'],
};

/** What an error is about, by its code. Any other is about the REST API. */
const SUBJECTS: Record<string, string> = {
  unreachable: 'connection',
  timeout: 'connection',
  no_https: 'connection',
  loop: 'connection',
  bad_certificate: 'certificate',
  gate: 'Basic authentication',
  logged_in: 'Basic authentication',
  bad_credentials: 'Application Password',
  throttled: 'rate limit',
};

/**
 * Meets WordPress as the server would, and says how each part went.
 * @param server Where the frontend listens, if it is running.
 * @param tidying What was wrong with the address as it was typed.
 */
export async function examine(config: Config, server: string, tidying?: string): Promise<Finding[]> {
  const { url, secret, publicUrl: frontend = '' } = config;
  // Warnings are not printed as they come: the report has them all.
  const client = new Client(clientOptionsOf(config, () => {}));
  const address = judge('address', tidying, url);
  try {
    const checkup = await checkUp(client, frontend, Boolean(secret));
    return [
      address,
      judge('connection', undefined, `${client.url} answers.`),
      client.url.startsWith('https:')
        ? judge('certificate', undefined, 'It is trusted.')
        : skip('certificate', 'The address is not https.'),
      judge('REST API', undefined, checkup.plugin ? 'It answers the plugin.' : 'It is open to visitors.'),
      ...quirksOf(client).map((finding) => withFrontEnd(finding, checkup)),
      judge('users', checkup.usersWarning, 'Bylines can be read.'),
      examineCredentials(config, client, checkup),
      examinePlugin(config, checkup),
      examineProtection(config, checkup),
      examineCaching(config, checkup),
      await examineServer(server, secret),
      await examineWebhook(client, checkup, frontend),
    ];
  } catch (error) {
    if (!(error instanceof WordPressError)) throw error;
    return [
      address,
      ...quirksOf(client).filter(({ level }) => level === 'warn'),
      { level: 'fail', subject: SUBJECTS[error.code] ?? 'REST API', text: error.message },
      skip('the rest', 'Run this again once that is cured.'),
    ];
  } finally {
    await client.close();
  }
}

function quirksOf({ host }: Client): Finding[] {
  return Object.entries(QUIRKS).map(([quirk, [subject, well]]) =>
    judge(subject, host.quirks.get(quirk as Quirk), well),
  );
}

/** A silent front end has no warning of its own where another explains it. */
function withFrontEnd(finding: Finding, { hasFrontEnd }: Checkup): Finding {
  const isUnwarned = finding.subject === QUIRKS.frontEnd[0] && finding.level === 'ok' && !hasFrontEnd;
  return isUnwarned ? skip(finding.subject, 'It cannot be asked, for the reason above.') : finding;
}

function examineCredentials({ username }: Config, client: Client, { plugin }: Checkup): Finding {
  const subject = 'Application Password';
  if (plugin) return skip(subject, 'The plugin needs none.');
  if (!username) return skip(subject, 'For menus and settings, set WP_USERNAME and WP_APP_PASSWORD.');
  return client.hasCredentials
    ? judge(subject, undefined, 'It is accepted, so the Authorization header gets through.')
    : skip(subject, 'Basic authentication turns it away.');
}

function examineProtection({ checkPages }: Config, { plugin, pluginWarning, hasFrontEnd }: Checkup): Finding {
  const subject = 'hidden pages';
  if (plugin && pluginWarning) return skip(subject, 'They are not safe until the plugin is updated.');
  if (plugin) return judge(subject, undefined, 'What WordPress refuses a visitor, the frontend refuses too.');
  const isChecked = hasFrontEnd && checkPages === 'on';
  const unprotected = isChecked
    ? 'Stock REST cannot protect text that a plugin hides behind a form or a template, or only in lists and comments.'
    : "Stock REST cannot protect pages that a plugin hides, redirects or marks noindex, since WordPress's own pages are not asked.";
  return skip(subject, `${unprotected} A site with members-only content needs the wp-node plugin.`);
}

function examineCaching({ noCache }: Config, { plugin, cacheWarning }: Checkup): Finding {
  const subject = 'caching';
  if (!plugin) return skip(subject, 'Stock REST does not say which pages may not be cached.');
  if (noCache === 'ignore') return skip(subject, 'WP_NODE_NO_CACHE=ignore caches pages that WordPress says not to.');
  return judge(subject, cacheWarning, 'WordPress lets ordinary pages be cached.');
}

function examinePlugin({ secret }: Config, { plugin, pluginWarning }: Checkup): Finding {
  if (plugin || pluginWarning) return judge('plugin', pluginWarning, `${plugin?.version} is connected.`);
  return secret
    ? skip('plugin', 'It is not active. `wp-node plugin` writes its zip.')
    : skip('plugin', 'It is not used without WP_NODE_SECRET. `wp-node key:generate` makes one.');
}
