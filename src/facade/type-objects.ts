import { findTaxonomy, findType, type Site } from '../records/index.ts';

export interface PostTypeObject {
  name: string;
  label: string;
  labels: { name: string };
  description: string;
  public: boolean;
  hierarchical: boolean;
  has_archive: boolean;
  taxonomies: string[];
}

export interface TaxonomyObject {
  name: string;
  label: string;
  labels: { name: string; singular_name: string };
  public: boolean;
  hierarchical: boolean;
  object_type: string[];
}

export function toPostTypeObject(site: Site, name: string): PostTypeObject | null {
  const type = findType(site, name);
  if (!type) return null;
  const { label, description, hierarchical, archive, taxonomies } = type;
  const texts = { name, label, labels: { name: label }, description };
  return {
    ...texts,
    public: type.public,
    hierarchical,
    has_archive: archive !== undefined,
    taxonomies: [...taxonomies],
  };
}

export function toTaxonomyObject(site: Site, name: string): TaxonomyObject | false {
  const taxonomy = findTaxonomy(site, name);
  if (!taxonomy) return false;
  const { label, singularLabel, hierarchical, types } = taxonomy;
  const labels = { name: label, singular_name: singularLabel };
  return { name, label, labels, public: taxonomy.public, hierarchical, object_type: [...types] };
}
