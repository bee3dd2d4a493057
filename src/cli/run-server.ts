import { listenSchema, parseSettings, type Settings } from '../app/settings.ts';
import { loadSettings } from './environment.ts';
import { localUrl } from './listen.ts';
import { requireUrl } from './options.ts';
import { startDemo } from './start-demo.ts';

export interface Server {
  port: number;
  stop(): Promise<void>;
}

/** What `serve` and `dev` have in common: the settings, the demo, what is printed, and stopping. */
export async function runServer(
  flags: { demo?: boolean },
  start: (settings: Settings) => Promise<Server>,
): Promise<void> {
  const given = loadSettings(flags);
  const { host, secret, publicUrl } = parseSettings(listenSchema, given);
  if (flags.demo) console.log('Starting the embedded WordPress…');
  else requireUrl(given);
  const demo = flags.demo ? await startDemo(secret) : undefined;
  const server = await start({ ...given, ...demo?.settings } as Settings);

  stopOnSignal(server, demo);
  const frontend = localUrl(host, server.port);
  await demo?.connect(publicUrl ?? frontend);
  console.log(`Frontend:  ${frontend}${demo ? `\nwp-admin:  ${demo.login}` : ''}`);
}

export function stopOnSignal(...parts: (Pick<Server, 'stop'> | undefined)[]): void {
  let stopping = false;
  const stop = async () => {
    // A terminal sends its signal to the workers too, and then so does the primary.
    if (stopping) return;
    stopping = true;
    for (const part of parts) await part?.stop();
    process.exit(0);
  };
  process.on('SIGTERM', stop).on('SIGINT', stop);
  // A promise that a theme forgot must not end the site.
  process.on('unhandledRejection', (error) => console.error(error));
}
