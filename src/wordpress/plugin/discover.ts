import { hash } from 'node:crypto';
import { isRefusal } from '../errors.ts';
import type { MenuRecord } from '../records.ts';
import type { Client } from '../rest/client.ts';
import type { Site, SiteOptions } from '../site/site.ts';
import { addressesOf, surveyWithPlugin } from '../site/survey.ts';
import { ask, PROTOCOL, type Protocols, speaksWith } from './ask.ts';
import { CORE_STRINGS } from './strings.ts';

/** What a theme offers to editors in wp-admin. */
export interface Offerings {
  /** Labels by location. */
  menus: Record<string, string>;
  sidebars: Record<string, object>;
  imageSizes: Record<string, object>;
  /** By the file name that WordPress stores. */
  templates: Record<string, { name: string; types: string[] }>;
}

interface Description extends Omit<Site, 'addresses' | 'hasFrontEnd' | 'plugin'> {
  home: string;
  wordpress: string;
  menus: MenuRecord[];
  sidebars: string[];
  plugin: Protocols & { version: string; frontend: string; theme: string };
}

export interface Introduction {
  frontend: string;
  stated: SiteOptions;
  offerings(): Offerings;
  warn(message: string): void;
}

/** What the plugin says of the site, or nothing where there is no plugin that we can talk to. It changes nothing. */
export async function describeSite(client: Client, warn: Introduction['warn']): Promise<Description | undefined> {
  const answer = await ask<Description | null>(client, 'site', { strings: CORE_STRINGS }).catch((error) => {
    if (error.code === 'wp_node_bad_secret') {
      warn('The wp-node plugin has another secret, or none, so it is not used. Give it the same WP_NODE_SECRET.');
    }
    // Whatever else is wrong, the stock API will meet it too, and say it better.
    return isRefusal(error) || error.code === 'not_json' ? null : Promise.reject(error);
  });
  if (!answer?.plugin) return undefined;
  if (speaksWith(answer.plugin)) return answer;

  const { version, protocol } = answer.plugin;
  const cure = protocol < PROTOCOL ? 'Update the plugin with the zip from `wp-node plugin`.' : 'Update this server.';
  warn(`The wp-node plugin ${version} and this server cannot work together, so it is not used. ${cure}`);
  return undefined;
}

/** The site as the plugin describes it, once the plugin knows what the theme offers. */
export async function discoverPlugin(client: Client, introduction: Introduction): Promise<Site | undefined> {
  const { frontend, stated, warn } = introduction;
  let answer = await describeSite(client, warn);
  if (!answer) return undefined;

  const offerings = introduction.offerings();
  const digest = hash('sha1', JSON.stringify(offerings));
  if (answer.plugin.theme !== digest) {
    await ask(client, 'theme', { ...offerings, hash: digest });
    // Which sidebars are in use depends on which there are.
    answer = (await describeSite(client, warn)) ?? answer;
  }

  const { home, wordpress, menus, sidebars, plugin, options, ...site } = answer;
  const addresses = addressesOf(client, home, wordpress, frontend);
  const hasFrontEnd = await surveyWithPlugin(client, addresses);
  return {
    ...site,
    addresses,
    options: { ...stated, ...options },
    hasFrontEnd,
    plugin: { frontend: plugin.frontend, menus, sidebars },
  };
}
