import { writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { Command } from 'commander';
import { findTheme, loadTheme, STARTER_THEME } from '../app/load-theme.ts';
import { SetupError } from '../app/settings.ts';
import { fetchSiteDefinitions } from '../sources/index.ts';
import { loadSettings } from './environment.ts';
import { requireUrl, withSiteOptions } from './options.ts';
import { toDeclarations } from './type-declarations.ts';
import { withClient } from './with-client.ts';

const FILE_NAME = 'wordpress.d.ts';

export const types = withSiteOptions(new Command('types'))
  .description(`write ${FILE_NAME}, with the site's post types, menu locations and ACF fields`)
  .action(async (flags) => {
    const settings = loadSettings(flags);
    requireUrl(settings);
    const folder = findTheme(settings.theme as string | undefined);
    if (folder === STARTER_THEME)
      throw new SetupError('There is no theme here to write types for. Give --theme, or run `wp-node init`.');
    const { definition } = await loadTheme(folder);
    const { site, fields } = await withClient(settings, fetchSiteDefinitions);
    const file = join(folder, FILE_NAME);
    writeFileSync(file, toDeclarations(site, Object.keys(definition.menus ?? {}), fields ?? []));
    console.log(
      `Wrote ${relative('.', file)}.${fields ? '' : ' It has no ACF fields, because those need the wp-node plugin.'}`,
    );
  });
