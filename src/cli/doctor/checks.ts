import { clientOptionsOf } from '../../app/create-source-manager.ts';
import type { Config } from '../../app/settings.ts';
import { type HostWarningKind, RestClient, WordPressError } from '../../rest/index.ts';
import { diagnoseSite, type SiteDiagnosis } from '../../sources/index.ts';
import { type CheckResult, okOrWarning, skipped } from './check-result.ts';
import { checkPluginDataTracking } from './plugin-data-tracking.ts';
import { checkServer, checkWebhook } from './webhook.ts';

/** For each kind of host warning: its subject, and the text to show when there is no warning. */
const HOST_CHECKS: Record<HostWarningKind, [string, string]> = {
  redirect: ['redirects', 'The address is final.'],
  basicAuth: ['Basic authentication', 'None is asked for.'],
  restUrl: ['REST address', '?rest_route= answers.'],
  strayOutput: ['JSON', 'Nothing is printed around it.'],
  siteAddress: ['Site Address', 'WordPress is reached by its own name.'],
  phpPages: ['front end', 'It answers for old slugs, redirects and feeds.'],
  cache: ['cache', 'None shows itself in front of the REST API.'],
  rateLimit: ['rate limit', 'None was met.'],
};

/** The subject for each error code. Other codes are reported under "REST API". */
const ERROR_SUBJECTS: Record<string, string> = {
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
 * Connects to WordPress as the server would, and returns the result of each check.
 * @param server The URL of the frontend, which may not be running.
 * @param urlWarning The warning about WordPress's URL, if it had to be normalized.
 */
export async function runChecks(config: Config, server: string, urlWarning?: string): Promise<CheckResult[]> {
  const { url, secret, publicUrl: frontend = '' } = config;
  // Do not log warnings, because the report includes them all.
  const client = new RestClient(clientOptionsOf(config, () => {}));
  const urlResult = okOrWarning('address', urlWarning, url);
  try {
    const diagnosis = await diagnoseSite(client, frontend, Boolean(secret));
    return [
      urlResult,
      okOrWarning('connection', undefined, `${client.url} answers.`),
      client.url.startsWith('https:')
        ? okOrWarning('certificate', undefined, 'It is trusted.')
        : skipped('certificate', 'The address is not https.'),
      okOrWarning('REST API', undefined, diagnosis.plugin ? 'It answers the plugin.' : 'It is open to visitors.'),
      ...checkHost(client).map((result) => skipUnavailablePhpPages(result, diagnosis)),
      okOrWarning('users', diagnosis.usersWarning, 'Bylines can be read.'),
      checkCredentials(config, client, diagnosis),
      checkPlugin(config, diagnosis),
      checkHiddenPages(config, diagnosis),
      checkCaching(config, diagnosis),
      ...checkPluginDataTracking(diagnosis),
      await checkServer(server, secret),
      await checkWebhook(client, diagnosis, frontend),
    ];
  } catch (error) {
    if (!(error instanceof WordPressError)) throw error;
    return [
      urlResult,
      ...checkHost(client).filter(({ level }) => level === 'warn'),
      { level: 'fail', subject: ERROR_SUBJECTS[error.code] ?? 'REST API', text: error.message },
      skipped('the rest', 'Run this again once that is cured.'),
    ];
  } finally {
    await client.close();
  }
}

function checkHost({ host }: RestClient): CheckResult[] {
  return Object.entries(HOST_CHECKS).map(([kind, [subject, okText]]) =>
    okOrWarning(subject, host.warnings.get(kind as HostWarningKind), okText),
  );
}

/** Skips the PHP pages check if the pages are unavailable and another warning already gives the reason. */
function skipUnavailablePhpPages(result: CheckResult, { servesThemePages }: SiteDiagnosis): CheckResult {
  const shouldSkip = result.subject === HOST_CHECKS.phpPages[0] && result.level === 'ok' && !servesThemePages;
  return shouldSkip ? skipped(result.subject, 'It cannot be asked, for the reason above.') : result;
}

function checkCredentials({ username }: Config, client: RestClient, { plugin }: SiteDiagnosis): CheckResult {
  const subject = 'Application Password';
  if (plugin) return skipped(subject, 'The plugin needs none.');
  if (!username) return skipped(subject, 'For menus and settings, set WP_USERNAME and WP_APP_PASSWORD.');
  return client.hasCredentials
    ? okOrWarning(subject, undefined, 'It is accepted, so the Authorization header gets through.')
    : skipped(subject, 'Basic authentication turns it away.');
}

function checkHiddenPages(
  { checkPages }: Config,
  { plugin, pluginWarning, servesThemePages }: SiteDiagnosis,
): CheckResult {
  const subject = 'hidden pages';
  if (plugin && pluginWarning) return skipped(subject, 'They are not safe until the plugin is updated.');
  if (plugin) return okOrWarning(subject, undefined, 'What WordPress refuses a visitor, the frontend refuses too.');
  const isChecked = servesThemePages && checkPages === 'on';
  const limitation = isChecked
    ? 'Stock REST cannot protect text that a plugin hides behind a form or a template, or only in lists and comments.'
    : "Stock REST cannot protect pages that a plugin hides, redirects or marks noindex, since WordPress's own pages are not asked.";
  return skipped(subject, `${limitation} A site with members-only content needs the wp-node plugin.`);
}

function checkCaching({ noCache }: Config, { plugin, cacheWarning }: SiteDiagnosis): CheckResult {
  const subject = 'caching';
  if (!plugin) return skipped(subject, 'Stock REST does not say which pages may not be cached.');
  if (noCache === 'ignore') return skipped(subject, 'WP_NODE_NO_CACHE=ignore caches pages that WordPress says not to.');
  return okOrWarning(subject, cacheWarning, 'WordPress lets ordinary pages be cached.');
}

function checkPlugin({ secret }: Config, { plugin, pluginWarning }: SiteDiagnosis): CheckResult {
  if (plugin || pluginWarning) return okOrWarning('plugin', pluginWarning, `${plugin?.version} is connected.`);
  return secret
    ? skipped('plugin', 'It is not active. `wp-node plugin` writes its zip.')
    : skipped('plugin', 'It is not used without WP_NODE_SECRET. `wp-node key:generate` makes one.');
}
