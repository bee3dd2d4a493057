<?php
/** Runs the statements given to `demo.php()`. */

require __DIR__ . '/as-admin.php';

return (static fn (): mixed => eval($GLOBALS['input']->code))();
