export { Comment, isPost, isTerm, Post, Term, User } from './entities.ts';
export { ENTITY_RECORD } from './entity-record.ts';
export { type Facade, isTemplateTag, TEMPLATE_TAG_NAMES, TEMPLATE_TAGS } from './facade.ts';
export { localizeSearchForm } from './markup/search-form.ts';
export { PageContext, type RejectedForm, URL_DEPENDENT_TAG, type WithDependencies } from './page-context.ts';
export { deserialize, serialize } from './serialize.ts';
export type { QueryArguments, SiteFields, SiteNames } from './site-types.ts';
