export { type AssetOptions, Assets } from './assets.ts';
export { type Encoding, matchesEtag, preferredEncoding } from './negotiation.ts';
