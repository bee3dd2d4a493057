import { hash, randomUUID } from 'node:crypto';
import { readFile, rename, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { PURGE_ALL_TAG } from '../cache/index.ts';
import type { CdnPurger } from './cdn-purger.ts';
import type { Config } from './settings.ts';

/** In a rolling deploy, the old instances refill the CDN until they have stopped. */
const SECOND_PURGE_MILLISECONDS = 120_000;

/**
 * Purges the CDN if this machine last served another build, or none. The build is noted in a temporary file, so a new
 * container always purges.
 */
export async function purgeCdnAfterDeploy(cdn: CdnPurger, { url, publicUrl }: Config, build: string): Promise<void> {
  const file = join(
    tmpdir(),
    `wp-node-build-${hash('sha1', `${process.getuid?.()} ${url} ${publicUrl}`).slice(0, 16)}`,
  );
  if ((await readFile(file, 'utf8').catch(() => '')) === build) return;
  if (await cdn.purge([PURGE_ALL_TAG])) await writeAtomically(file, build).catch(() => {});
  await sleep(SECOND_PURGE_MILLISECONDS, undefined, { ref: false });
  await cdn.purge([PURGE_ALL_TAG]);
}

/** A rename never follows a link that another user has put in the shared folder. */
async function writeAtomically(file: string, text: string): Promise<void> {
  const temporary = `${file}-${randomUUID()}`;
  await writeFile(temporary, text, { flag: 'wx' });
  await rename(temporary, file);
}
