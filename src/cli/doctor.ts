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
    const given = loadSettings(flags);
    requireUrl(given);
    const config = parseSettings(settingsSchema, given);
    const findings = await runChecks(config, findServer(flags).url, urlNormalizationWarning(String(given.url), config));
    console.log(findings.map(formatCheckResult).join('\n'));
    if (findings.some(({ level }) => level === 'fail')) throw new SetupError('The site cannot be served.');
    console.log('\nThe site can be served.');
  });
