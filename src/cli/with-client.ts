import { clientOptionsOf } from '../app/create-source-manager.ts';
import { parseSettings, settingsSchema } from '../app/settings.ts';
import { RestClient } from '../rest/index.ts';

/** Runs `work` with a client for the site that the settings name. */
export async function withClient<T>(
  settings: object,
  work: (client: RestClient, hasSecret: boolean) => Promise<T>,
): Promise<T> {
  const config = parseSettings(settingsSchema, settings);
  const client = new RestClient(clientOptionsOf(config, () => {}));
  try {
    return await work(client, Boolean(config.secret));
  } finally {
    await client.close();
  }
}
