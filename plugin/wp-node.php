<?php
/**
 * Plugin Name:       wp-node
 * Description:       Makes a wp-node frontend exact, tells it of every change, and previews drafts in it.
 * Version:           0.2.0
 * Requires at least: 6.1
 * Requires PHP:      7.4
 * License:           GPL-2.0-or-later
 * Text Domain:       wp-node
 *
 * @package WP_Node
 */

namespace WP_Node;

defined( 'ABSPATH' ) || exit;

const FILE    = __FILE__;
const VERSION = '0.2.0';

/** The newest and the oldest protocol version that this release supports. Adding a field changes neither. */
const PROTOCOL        = 1;
const OLDEST_PROTOCOL = 1;

require_once __DIR__ . '/includes/autoload.php';
require_once __DIR__ . '/includes/functions.php';

if ( Settings::is_from_frontend() ) {
	Read_Recorder::start();
}
Mu_Plugin_Installer::register();
Site_Url_Fixes::register();
Forwarded_Headers::register();
Relayed_Request::register();
Visit::register();
Old_Frontend_Release_Adapter::register();
Rest_Routes::register();
Post_Preview::register();
Webhook_Dispatcher::register();
Post_Watcher::register();
Comment_Watcher::register();
Term_Watcher::register();
User_Watcher::register();
Non_Public_Content_Watcher::register();
Meta_Watcher::register();
Option_Watcher::register();
Sql_Watcher::register();
Object_Cache_Watcher::register();
Frontend_Theme_Support::register();
Frontend_Theme_Styles::register();
Admin_View_Links::register();
Redirect_To_Frontend::register();
Settings_Page::register();
Settings_Form_Handler::register();
Permission_Requests::register();
Permission_Table::register();
Admin_Bar::register();
Update_Preloader::register();
if ( is_multisite() ) {
	Network_Watcher::register();
	Network_Settings_Page::register();
}
