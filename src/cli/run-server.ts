import { listenSchema, parseSettings, type Settings } from '../app/settings.ts';
import { loadSettings } from './environment.ts';
import { localUrl } from './listen.ts';
import { requireUrl } from './options.ts';
import { startDemo } from './start-demo.ts';

export interface Server {
  port: number;
  stop(): Promise<void>;
}

/** The code that `serve` and `dev` share: loading settings, the demo, startup output and shutdown. */
export async function runServer(
  flags: { demo?: boolean },
  start: (settings: Settings) => Promise<Server>,
): Promise<void> {
  const settings = loadSettings(flags);
  const { host, secret, publicUrl } = parseSettings(listenSchema, settings);
  if (flags.demo) console.log('Starting the embedded WordPress…');
  else requireUrl(settings);
  const demo = flags.demo ? await startDemo(secret) : undefined;
  const server = await start({ ...settings, ...demo?.settings } as Settings);

  stopOnSignal(server, demo);
  const frontend = localUrl(host, server.port);
  await demo?.connect(publicUrl ?? frontend);
  // Links and forms lead to the public URL, so that is the one to open.
  const note = publicUrl && publicUrl !== frontend ? ` (visitors open it at ${publicUrl})` : '';
  console.log(`Frontend:  ${frontend}${note}${demo ? `\nwp-admin:  ${demo.login}` : ''}`);
}

export function stopOnSignal(...services: (Pick<Server, 'stop'> | undefined)[]): void {
  let stopping = false;
  const stop = async () => {
    // A worker gets the signal twice: from the terminal, and from the primary process.
    if (stopping) return;
    stopping = true;
    for (const service of services) await service?.stop();
    process.exit(0);
  };
  process.on('SIGTERM', stop).on('SIGINT', stop);
  // An unhandled rejection in a theme must not crash the server.
  process.on('unhandledRejection', (error) => console.error(error));
}
