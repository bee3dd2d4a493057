<?php
/**
 * The functions and hooks that the frontend may use on every site.
 *
 * @package WP_Node
 */

namespace WP_Node;

/**
 * A function belongs here only if it reads what a visitor may see, writes nothing, and includes no file that its arguments name.
 * Functions that would otherwise read private data are in Guarded_Functions. Names are separated by white space.
 */
final class Default_Permissions {
	private const FUNCTIONS = array(
		'formatting' => 'wp_kses wp_kses_post wp_kses_data wp_kses_allowed_html sanitize_title sanitize_html_class sanitize_key
			sanitize_text_field sanitize_hex_color sanitize_email size_format make_clickable antispambot convert_smilies
			remove_accents force_balance_tags wp_html_excerpt wp_specialchars_decode strip_shortcodes excerpt_remove_blocks
			has_shortcode shortcode_exists url_shorten wp_sprintf_l wp_get_list_item_separator zeroise is_email current_time
			trailingslashit untrailingslashit user_trailingslashit wp_make_link_relative wp_parse_url wp_rand
			get_url_in_content get_media_embedded_in_content',
		'site'       => 'get_theme_mod current_theme_supports is_multisite
			is_post_type_hierarchical is_taxonomy_hierarchical is_post_type_viewable is_multi_author get_current_blog_id
			get_home_url get_site_url network_home_url network_site_url get_template_directory_uri get_stylesheet_directory_uri
			get_theme_file_uri get_privacy_policy_url get_the_privacy_policy_link the_privacy_policy_link has_site_icon
			has_header_image get_header_image get_header_image_tag get_header_textcolor display_header_text has_custom_header
			get_background_color get_background_image wp_login_url wp_logout_url wp_registration_url wp_lostpassword_url
			wp_loginout wp_register wp_login_form wp_create_nonce wp_nonce_field wp_nonce_url wp_get_registered_image_subsizes
			wp_timezone_string is_main_query in_the_loop is_preview is_feed is_embed',
		'posts'      => 'get_post_permalink get_page_link get_page_uri get_attachment_link get_the_guid wp_get_shortlink
			has_block has_blocks get_post_mime_type get_post_modified_time get_the_modified_author the_modified_time
			get_post_format_string wp_get_archives get_calendar
			wp_get_attachment_metadata wp_get_attachment_link wp_get_attachment_thumb_url wp_get_original_image_url
			wp_attachment_is attachment_url_to_postid previous_image_link next_image_link the_post_thumbnail_caption
			get_next_posts_page_link get_previous_posts_page_link posts_nav_link get_posts_nav_link single_month_title wp_title
			count_user_posts get_the_author_posts the_author_posts get_the_author_link the_author_link',
		'terms'      => 'get_category_by_slug get_cat_ID get_cat_name get_category_parents cat_is_ancestor_of term_is_ancestor_of
			tag_description get_object_taxonomies wp_tag_cloud
			wp_get_post_categories wp_get_post_tags wp_dropdown_categories',
		'comments'   => 'comments_popup_link comments_link trackback_url get_trackback_url get_post_comments_feed_link',
		'feeds'      => 'get_category_feed_link get_tag_feed_link get_term_feed_link get_author_feed_link get_search_feed_link',
		// The frontend has these too. php() gives PHP's own, with other plugins' filters.
		'shared'     => 'get_the_ID the_ID get_the_title the_title the_title_attribute get_permalink get_the_permalink the_permalink
			get_the_content the_content get_the_excerpt the_excerpt has_excerpt get_post_type get_post_format is_sticky post_class
			get_post_class body_class get_body_class get_the_date the_date get_the_time the_time get_the_modified_date
			get_the_modified_time wp_date date_i18n human_time_diff number_format_i18n get_the_author the_author
			get_the_author_posts_link the_author_posts_link get_the_terms get_the_term_list the_terms get_the_category
			get_the_category_list the_category get_the_tags get_the_tag_list the_tags has_term get_term_link wp_list_categories
			wp_list_pages has_post_thumbnail get_post_thumbnail_id get_the_post_thumbnail the_post_thumbnail
			get_the_post_thumbnail_url wp_get_attachment_image wp_get_attachment_image_src wp_get_attachment_image_url
			wp_get_attachment_url get_custom_logo the_custom_logo home_url site_url get_post_type_archive_link get_search_form
			get_search_query paginate_links get_the_posts_pagination the_posts_pagination get_the_post_navigation
			the_post_navigation previous_post_link next_post_link wp_link_pages get_the_archive_title the_archive_title
			get_the_archive_description wp_get_document_title get_comments_number comments_open is_front_page is_home is_singular
			is_single is_page is_archive is_category is_tag is_tax is_author is_search is_404 is_paged is_rtl get_locale
			language_attributes is_active_sidebar has_nav_menu is_user_logged_in wpautop wptexturize wp_trim_words __ _x _n',
		'seo'        => 'yoast_breadcrumb yoast_get_primary_term yoast_get_primary_term_id rank_math_the_breadcrumbs
			rank_math_get_breadcrumbs aioseo_breadcrumbs seopress_display_breadcrumbs bcn_display bcn_display_list',
		'languages'  => 'pll__ pll_e pll_esc_html__ pll_esc_attr__ pll_the_languages pll_current_language pll_default_language
			pll_languages_list pll_home_url pll_get_post pll_get_term pll_get_post_language pll_get_term_language
			pll_translate_string trp_custom_language_switcher',
		'shop'       => 'is_woocommerce is_shop is_product is_product_category is_product_tag is_product_taxonomy is_cart is_checkout
			is_account_page wc_price wc_get_cart_url wc_get_checkout_url wc_get_page_id wc_get_page_permalink wc_placeholder_img
			wc_placeholder_img_src wc_get_rating_html wc_get_product_category_list get_woocommerce_currency
			get_woocommerce_currency_symbol woocommerce_content woocommerce_breadcrumb woocommerce_page_title
			woocommerce_result_count woocommerce_catalog_ordering woocommerce_pagination woocommerce_template_loop_*
			woocommerce_template_single_* woocommerce_show_product_* woocommerce_output_related_products get_product_search_form',
	);

	private const HOOKS = array(
		'core'      => 'wp_body_open get_header get_footer get_sidebar wp_meta the_content the_excerpt the_title the_permalink
			widget_title widget_text list_cats excerpt_length excerpt_more',
		'languages' => 'wpml_current_language wpml_default_language wpml_active_languages wpml_object_id wpml_permalink wpml_home_url
			wpml_translate_single_string wpml_add_language_selector',
		'shop'      => 'woocommerce_before_main_content woocommerce_after_main_content woocommerce_archive_description
			woocommerce_before_shop_loop* woocommerce_after_shop_loop* woocommerce_shop_loop* woocommerce_no_products_found
			woocommerce_before_single_product* woocommerce_single_product_summary woocommerce_after_single_product*
			woocommerce_show_page_title woocommerce_short_description',
	);

	/** @return string[] */
	public static function functions(): array {
		return preg_split( '/\s+/', implode( ' ', self::FUNCTIONS ) );
	}

	/** @return string[] */
	public static function hooks(): array {
		return preg_split( '/\s+/', implode( ' ', self::HOOKS ) );
	}
}
