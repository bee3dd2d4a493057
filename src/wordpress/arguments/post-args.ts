import type { List } from './parse.ts';

export interface TaxClause {
  taxonomy: string;
  field?: 'term_id' | 'id' | 'slug' | 'name';
  terms: List;
  operator?: 'IN' | 'NOT IN' | 'AND';
  include_children?: boolean;
}

type Relation = { relation: 'AND' | 'OR' };
type DateParts = { year: number; month?: number; day?: number };

export interface DateClause extends Partial<DateParts> {
  /** `2024`, `2024-05`, `2024-05-17` or `2024-05-17 09:30:00`, in the site's time. */
  after?: string | DateParts;
  before?: string | DateParts;
  inclusive?: boolean;
  column?: 'post_date' | 'post_modified';
}

/** The arguments of `WP_Query` and `get_posts()`. A custom taxonomy's name is one too: `{ genre: 'fiction' }`. */
export interface PostArgs {
  /** -1 for all. */
  numberposts?: number;
  posts_per_page?: number;
  nopaging?: boolean;
  offset?: number;
  paged?: number;
  post_type?: List<string>;
  post_status?: List<'publish' | 'inherit'>;
  post_mime_type?: string;
  p?: number;
  page_id?: number;
  name?: string;
  include?: List<number>;
  exclude?: List<number>;
  post__in?: List<number>;
  post__not_in?: List<number>;
  post_name__in?: List<string>;
  post_parent?: number;
  post_parent__in?: List<number>;
  post_parent__not_in?: List<number>;
  author?: List<number>;
  author_name?: string;
  author__in?: List<number>;
  author__not_in?: List<number>;
  category?: List<number>;
  cat?: List<number>;
  category_name?: string;
  category__in?: List<number>;
  category__not_in?: List<number>;
  category__and?: List<number>;
  tag?: string;
  tag_id?: number;
  tag__in?: List<number>;
  tag__not_in?: List<number>;
  tag__and?: List<number>;
  tag_slug__in?: List<string>;
  tag_slug__and?: List<string>;
  /** Clauses, with `{ relation: 'OR' }` among them if any one is enough. */
  tax_query?: (TaxClause | Relation)[] | (Relation & Record<number, TaxClause>);
  s?: string;
  /** The meta arguments need the plugin. */
  meta_key?: string;
  meta_value?: string | number | (string | number)[];
  meta_compare?: string;
  meta_type?: string;
  meta_query?: object;
  year?: number;
  monthnum?: number;
  day?: number;
  date_query?: DateClause | DateClause[];
  /** `'title'`, `'menu_order title'` or `{ menu_order: 'ASC', date: 'DESC' }`. */
  orderby?: string | Record<string, string>;
  order?: 'ASC' | 'DESC' | 'asc' | 'desc';
  fields?: 'all' | 'ids';
  [taxonomy: string]: unknown;
}
