import { Command } from 'commander';
import { describeTidying, parseSettings, SetupError, settingsSchema } from '../app/settings.ts';
import { examine } from './doctor/checks.ts';
import { formatFinding } from './doctor/finding.ts';
import { gatherSettings } from './environment.ts';
import { requireUrl, withSiteOptions } from './options.ts';
import { findServer, withServerAddress } from './server-client.ts';

export const doctor = withServerAddress(withSiteOptions(new Command('doctor')))
  .description('check WordPress, its host and the webhook')
  .action(async (flags: { server?: string }) => {
    const given = gatherSettings(flags);
    requireUrl(given);
    const config = parseSettings(settingsSchema, given);
    const findings = await examine(config, findServer(flags).url, describeTidying(String(given.url), config));
    console.log(findings.map(formatFinding).join('\n'));
    if (findings.some(({ level }) => level === 'fail')) throw new SetupError('The site cannot be served.');
    console.log('\nThe site can be served.');
  });
