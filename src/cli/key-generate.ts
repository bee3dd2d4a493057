import { randomBytes } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { Command } from 'commander';
import { parse } from 'dotenv';
import { SetupError } from '../app/settings.ts';
import { readText } from '../support/index.ts';
import { findEnvFile } from './environment.ts';

const SECRET_LINE = /^([ \t]*(?:export[ \t]+)?WP_NODE_SECRET[ \t]*=).*$/gm;

export const keyGenerate = new Command('key:generate')
  .description('make a secret to share with WordPress, and save it in .env')
  .option('--show', 'only print it')
  .option('--force', 'replace the secret that .env has')
  .action(({ show, force }: { show?: boolean; force?: boolean }) => {
    // The form that Standard Webhooks libraries expect.
    const secret = `whsec_${randomBytes(33).toString('base64')}`;
    if (show) return console.log(secret);

    const existing = findEnvFile();
    const file = existing ?? resolve('.env');
    const text = existing ? readText(existing) : '';
    if (parse(text).WP_NODE_SECRET && !force) {
      throw new SetupError(`${file} has a secret already. Pass --force to replace it, or --show to print a new one.`);
    }
    const replaced = text.replace(SECRET_LINE, `$1${secret}`);
    const added = `${text}${text === '' || text.endsWith('\n') ? '' : '\n'}WP_NODE_SECRET=${secret}\n`;
    writeFileSync(file, replaced === text ? added : replaced, { mode: 0o600 });
    console.log(`WP_NODE_SECRET=${secret}\nSaved in ${file}. Give WordPress the same secret.`);
  });
