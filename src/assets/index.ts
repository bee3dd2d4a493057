export { type AssetOptions, Assets } from './assets.ts';
export { AssetError } from './errors.ts';
export { type Encoding, matchesEtag, preferredEncoding } from './negotiation.ts';
