import { resolve } from 'node:path';
import { Command } from 'commander';
import { folderContains } from '../app/list-files.ts';
import { SetupError } from '../app/settings.ts';
import { initProject } from './init.ts';

export const importSage = new Command('import:sage')
  .description('start a project from a Sage 9, 10 or 11 theme')
  .argument('<source>', "the Sage theme's folder, which is only read")
  .argument('<target>', 'where to put the project')
  .action(async (source: string, target: string) => {
    if (folderContains(resolve(source), resolve(target))) {
      throw new SetupError(`${target} is inside the Sage theme, which must not change. Choose a folder beside it.`);
    }
    // The PHP parser is large, and no other command needs it.
    const { report, ...theme } = (await import('../import/import-sage.ts')).importSage(resolve(source));
    console.log(initProject(target, theme, report));
  });
