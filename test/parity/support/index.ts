export { type Call, exactly, needsPlugin, pick, toHeaders, wp } from './call.ts';
export { type Comparison, compareSite, type Difference, type Frontend, type Url } from './compare.ts';
export { configure, credentials, type Ids, NODE_THEME, prepareSite, runFixture } from './site.ts';
