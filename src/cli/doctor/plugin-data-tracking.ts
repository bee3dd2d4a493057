import type { SiteDiagnosis } from '../../sources/index.ts';
import { type CheckResult, okOrWarning, skipped } from './check-result.ts';

/** Whether the plugin sees what other plugins read, and which of their data changes too often to purge for. */
export function checkPluginDataTracking({ plugin }: SiteDiagnosis): CheckResult[] {
  if (!plugin?.features.includes('reads')) {
    return [skipped("plugins' data", "Only a current wp-node plugin reports changes to other plugins' data.")];
  }
  const damped = Object.entries(plugin.damped).map(([name, seconds]) => `${name} (${seconds} s)`);
  const dampedText = `These keep changing, so a page that reads one is refreshed regularly and not purged: ${damped.join(', ')}.`;
  return [
    plugin.hasLoader
      ? okOrWarning("plugins' data", undefined, 'A change purges the pages that read it.')
      : skipped(
          "plugins' data",
          "A setting that a plugin reads while it loads may take five minutes to show. The server installs a loader for that when it starts. If WordPress may not write files, copy the plugin's mu-plugin/0-wp-node-loader.php to wp-content/mu-plugins.",
        ),
    okOrWarning('frequent writes', undefined, damped.length > 0 ? dampedText : 'Nothing keeps changing.'),
  ];
}
