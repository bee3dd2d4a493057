import { Command } from 'commander';
import { parseSettings, SetupError, settingsSchema, urlNormalizationWarning } from '../app/settings.ts';
import { formatCheckResult } from './doctor/check-result.ts';
import { runChecks } from './doctor/checks.ts';
import { loadSettings } from './environment.ts';
import { requireUrl, withSiteOptions } from './options.ts';
import { findServer, withServerUrlOptions } from './server-client.ts';

export const doctor = withServerUrlOptions(withSiteOptions(new Command('doctor')))
  .description('check WordPress, its host and the webhook')
  .action(async (flags: { server?: string }) => {
    const settings = loadSettings(flags);
    requireUrl(settings);
    const config = parseSettings(settingsSchema, settings);
    const results = await runChecks(
      config,
      findServer(flags).url,
      urlNormalizationWarning(String(settings.url), config),
    );
    console.log(results.map(formatCheckResult).join('\n'));
    if (results.some(({ level }) => level === 'fail')) throw new SetupError('The site cannot be served.');
    console.log('\nThe site can be served.');
  });
