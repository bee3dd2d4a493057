import { Links } from '../links.ts';
import { ask } from '../plugin/ask.ts';
import { describeSite } from '../plugin/discover.ts';
import type { Client } from '../rest/client.ts';
import { discoverSite } from '../stock/discover.ts';
import { stockSource } from '../stock/source.ts';
import { addressesOf, surveyWithPlugin } from './survey.ts';

export interface Checkup {
  hasFrontEnd: boolean;
  /** Its `frontend` is where it sends webhooks, if anywhere. */
  plugin?: { version: string; frontend: string };
  /** Why a plugin that is there is not used. */
  pluginWarning?: string;
  usersWarning?: string;
}

/** Meets the site as the server does at its start, but tells the plugin nothing of a theme. Rejects as that would. */
export async function checkUp(client: Client, frontend: string, hasSecret: boolean): Promise<Checkup> {
  const warnings: Partial<Checkup> = {};
  const warnOf = (subject: 'pluginWarning' | 'usersWarning') => (message: string) => {
    warnings[subject] = message;
  };
  const described = hasSecret && (await describeSite(client, warnOf('pluginWarning')));
  if (described) {
    const addresses = addressesOf(client, described.home, described.wordpress, frontend);
    const hasFrontEnd = await surveyWithPlugin(client, addresses);
    return { hasFrontEnd, plugin: described.plugin };
  }

  const site = await discoverSite(client, frontend, {});
  const source = stockSource({ client, site, links: new Links(site.addresses), warn: warnOf('usersWarning') });
  await Promise.all([source.users({ ids: [1] }), source.posts({ types: ['post'], limit: 1 })]);
  return { ...warnings, hasFrontEnd: site.hasFrontEnd };
}

/** Has the plugin send the frontend a webhook that purges nothing. */
export async function testDelivery(client: Client): Promise<{ delivered: boolean; explanation: string }> {
  const question = { testDelivery: true };
  const { delivered = false, explanation = 'Update the plugin to test it.' } = await ask<{
    delivered?: boolean;
    explanation?: string;
  }>(client, 'site', question).catch((error: Error) => ({ delivered: false, explanation: error.message }));
  return { delivered, explanation };
}
