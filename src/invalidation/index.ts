export { cacheTags, isInternalTag, isOptionOrTableTag } from './cache-tags.ts';
export { cachedPostVersions, purgeTagsForIds, purgeTagsForRelated } from './purge-tags-for-ids.ts';
export { purgeTagsForSnapshots } from './purge-tags-for-snapshots.ts';
export { invalidationForWrites, withWildcardTags } from './purge-tags-for-writes.ts';
export { tagsForPost, tagsForPostList } from './tags-for-posts.ts';
export {
  tagsForAdjacentPost,
  tagsForComments,
  tagsForMainQuery,
  tagsForMenu,
  tagsForRenderedHtml,
  tagsForTerm,
} from './tags-for-reads.ts';
