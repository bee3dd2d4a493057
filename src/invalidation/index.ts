export { isJoint, tags } from './cache-tags.ts';
export { tagsOfList, tagsOfPost } from './post-read-tags.ts';
export { recallPosts, tagsOfAffected, tagsOfShown } from './purge-by-id.ts';
export { tagsOfDetails } from './purge-by-snapshot.ts';
export { adjacentTags, tagsOfComments, tagsOfMarkup, tagsOfMenu, tagsOfQuery, tagsOfTerm } from './read-tags.ts';
