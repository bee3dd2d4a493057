import { Command } from 'commander';
import { bootstrap } from '../app/app.ts';
import { RequestProfiler } from '../app/request-profiler.ts';
import type { Settings } from '../app/settings.ts';
import { formatReport } from '../dev/format-report.ts';
import { loadSettings } from './environment.ts';
import { requireUrl, withSiteOptions } from './options.ts';

export const explain = withSiteOptions(new Command('explain').description('show how a page is made'))
  .argument('<address>', 'a path such as /about/, or a whole URL')
  .option('--warm', 'render it twice, and show the second time')
  .action(async (pathOrUrl: string, flags: { warm?: boolean }) => {
    const settings = loadSettings(flags);
    requireUrl(settings);
    const profiler = new RequestProfiler();
    const app = await bootstrap({ ...settings, pageCache: false, redis: undefined, logLevel: 'warn' } as Settings, {
      profiler,
    });
    const url = new URL(pathOrUrl.replace(`${settings.url}`.replace(/\/$/, ''), ''), 'http://localhost/');
    if (flags.warm) await app.fetch(new Request(url));
    const { result, report } = await profiler.watch(() => app.fetch(new Request(url)));
    await app.close();

    const location = result.headers.get('location');
    console.log(
      `${url.pathname + url.search} → ${result.status}${location ? ` ${location}` : ''}\n\n${formatReport(report)}`,
    );
    if (report.error) throw report.error;
  });
