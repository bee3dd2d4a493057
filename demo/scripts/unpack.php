<?php
/** Unpacks WordPress, and the plugin that lets it use SQLite in place of MySQL. */

function unzip(string $file, string $folder): void
{
    $zip = new ZipArchive();
    if ($zip->open($file) !== true || !$zip->extractTo($folder)) {
        throw new RuntimeException("Could not unpack $file.");
    }
    $zip->close();
    unlink($file);
}

unzip('/tmp/core.zip', $input->root);
unzip('/tmp/sqlite.zip', '/demo');

// The build comes with a database of Playground's. Ours is made by WordPress's installer.
unlink("$input->root/wp-content/database/.ht.sqlite");
