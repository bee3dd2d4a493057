import { folderOf } from '../documents/public-links.ts';
import { readHeadTags } from '../head-tags.ts';
import type { Client } from '../rest/client.ts';

/** Whether "Discourage search engines" is ticked, which REST does not say. */
export async function discouragesCrawlers(client: Client): Promise<boolean> {
  const read = async (address: string) => {
    const { status, body } = await client.visit(folderOf(client.url) + address);
    return status === 200 ? body.toString() : '';
  };
  // The setting switches sitemaps off, and this is far cheaper to ask for than a page.
  if (/^sitemap:/im.test(await read('/?robots=1'))) return false;
  const robots = readHeadTags(await read('/')).filter(({ key }) => key === 'robots');
  return robots.some(({ value }) => value.includes('noindex') && value.includes('nofollow'));
}
