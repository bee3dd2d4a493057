<?php
/**
 * Runs the script that Node names, and prints what it returned, or why it failed, as the last line of output.
 *
 * Scripts run in the global scope, as WordPress expects, and find their arguments in $input.
 */

$input = json_decode($_SERVER['DEMO_INPUT']);
$demo_outcome = ['error' => 'PHP exited before it returned.'];

// Registered during shutdown, the report comes after WordPress's own shutdown hooks.
register_shutdown_function('register_shutdown_function', function (): void {
    $last = error_get_last();
    $is_fatal = $last && $last['type'] & (E_ERROR | E_PARSE | E_COMPILE_ERROR | E_USER_ERROR);
    $outcome = $is_fatal ? ['error' => $last['message']] : $GLOBALS['demo_outcome'];

    echo "\nDEMO_OUTCOME ", json_encode($outcome, JSON_INVALID_UTF8_SUBSTITUTE | JSON_PARTIAL_OUTPUT_ON_ERROR);
});

try {
    $demo_outcome = ['value' => require __DIR__ . "/{$_SERVER['DEMO_SCRIPT']}.php"];
} catch (Throwable $error) {
    $demo_outcome = ['error' => $error->getMessage()];
}
