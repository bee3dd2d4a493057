import { Command } from 'commander';
import { assemble } from '../app/app.ts';
import { Inspector } from '../app/inspector.ts';
import type { Settings } from '../app/settings.ts';
import { formatReport } from '../dev/format-report.ts';
import { gatherSettings } from './environment.ts';
import { requireUrl, withSiteOptions } from './options.ts';

export const explain = withSiteOptions(new Command('explain').description('show how a page is made'))
  .argument('<address>', 'a path such as /about/, or a whole URL')
  .option('--warm', 'render it twice, and show the second time')
  .action(async (address: string, flags: { warm?: boolean }) => {
    const given = gatherSettings(flags);
    requireUrl(given);
    const inspector = new Inspector();
    const app = await assemble({ ...given, pageCache: false, redis: undefined, logLevel: 'warn' } as Settings, {
      inspector,
    });
    const url = new URL(address.replace(`${given.url}`.replace(/\/$/, ''), ''), 'http://localhost/');
    if (flags.warm) await app.fetch(new Request(url));
    const { result, report } = await inspector.watch(() => app.fetch(new Request(url)));
    await app.close();

    const location = result.headers.get('location');
    console.log(
      `${url.pathname + url.search} → ${result.status}${location ? ` ${location}` : ''}\n\n${formatReport(report)}`,
    );
    if (report.error) throw report.error;
  });
