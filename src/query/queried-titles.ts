import { texturize } from '../formatting/index.ts';
import { stripTags } from '../html/index.ts';
import { findType, type Site } from '../records/index.ts';
import type { MainQuery } from './main-query.ts';

export function queriedPostTitle({ queried }: MainQuery): string {
  return queried?.kind === 'post' ? stripTags(queried.record.title) : '';
}

export function queriedTermTitle({ queried }: MainQuery): string {
  return queried?.kind === 'term' ? texturize(stripTags(queried.record.name)) : '';
}

export function queriedTypeTitle({ flags, vars }: MainQuery, site: Site): string {
  return (flags.includes('post_type_archive') && findType(site, vars.post_type ?? '')?.label) || '';
}
