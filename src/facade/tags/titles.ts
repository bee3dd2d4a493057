import { escapeKeepingEntities, wrapIfNotEmpty } from '../../formatting/index.ts';
import { queriedPostTitle, queriedTermTitle, queriedTypeTitle } from '../../query/index.ts';
import { type Html, markup } from '../../view/index.ts';
import { pageContextOf, type TemplateTagThis } from '../current-post.ts';
import type { Facade } from '../facade.ts';

/** The title of the post or posts page being shown, without markup. */
export function single_post_title(this: TemplateTagThis, prefix = ''): Html {
  return wrapIfNotEmpty(prefix, queriedPostTitle(pageContextOf(this).query), '');
}

/** The name of the term whose archive is being shown. */
export function single_term_title(this: TemplateTagThis, prefix = ''): Html {
  return wrapIfNotEmpty(prefix, queriedTermTitle(pageContextOf(this).query), '');
}

/** The name of the category whose archive is being shown. */
export const single_cat_title = single_term_title;

/** The name of the tag whose archive is being shown. */
export const single_tag_title = single_term_title;

/** The name of the post type whose archive is being shown. */
export function post_type_archive_title(this: Facade, prefix = ''): Html {
  const { site, query } = pageContextOf(this);
  return wrapIfNotEmpty(prefix, queriedTypeTitle(query, site), '');
}

/** An archive's heading, such as "Category: <span>News</span>". */
export function get_the_archive_title(this: Facade): Html {
  const page = pageContextOf(this);
  return markup(page.templateTags.archiveTitle(page));
}

/** An archive's heading between two pieces of markup. */
export function the_archive_title(this: Facade, before = '', after = ''): Html {
  return wrapIfNotEmpty(before, this.get_the_archive_title(), after);
}

/** The description of the term, author or post type whose archive is being shown. */
export function get_the_archive_description(this: Facade): Html {
  const page = pageContextOf(this);
  return markup(page.templateTags.archiveDescription(page));
}

/** An archive's description between two pieces of markup, or nothing if it has none. */
export function the_archive_description(this: Facade, before = '', after = ''): Html {
  return wrapIfNotEmpty(before, this.get_the_archive_description(), after);
}

/** The text for the page's `<title>`. */
export function wp_get_document_title(this: Facade): Html {
  const page = pageContextOf(this);
  return markup(escapeKeepingEntities(page.templateTags.documentTitle(page)));
}
