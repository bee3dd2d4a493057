import { expect, it } from 'vitest';
import { useWordPress } from '../support/wordpress.ts';

const wordpress = useWordPress({ plugins: { 'wp-node': 'plugin' } });
const ask = (sql, expression) =>
  wordpress.php(
    `$sql = new WP_Node\\Sql_Statement(hex2bin('${Buffer.from(sql).toString('hex')}')); return ${expression};`,
  );

it.each([
  ['SELECT * FROM `wp_a` a JOIN db.b ON 1, wp_c WHERE x = "FROM quoted"', ['wp_a', 'b', 'wp_c'], []],
  ["INSERT IGNORE INTO wp_a (x) SELECT x FROM wp_b WHERE y = 'it''s \\' FROM z'", ['wp_a', 'wp_b'], ['wp_a']],
  ['INSERT INTO wp_a (x) VALUES (1) ON DUPLICATE KEY UPDATE x = 2', ['wp_a'], ['wp_a']],
  ['UPDATE wp_a JOIN wp_b ON 1 SET wp_b.x = 1', ['wp_a', 'wp_b'], ['wp_a', 'wp_b']],
  ['RENAME TABLE wp_a TO wp_old, wp_new TO wp_a', ['wp_a', 'wp_old', 'wp_new'], ['wp_a', 'wp_old', 'wp_new']],
  ['TRUNCATE TABLE wp_a', ['wp_a'], ['wp_a']],
])('finds the tables of %s', async (sql, named, written) => {
  const found = await ask(sql, '[array_keys($sql->tables()), array_keys($sql->written_tables())]');
  expect(found).toEqual([named, written]);
});

it.each([
  ["UPDATE t SET x = 1 WHERE `post_id` = '7'", ['7']],
  ['SELECT * FROM t WHERE t.post_id IN (7, 8) AND parent_post_id = 9', ['7', '8']],
  ["INSERT INTO t (x, post_id) VALUES ('a, (b)', 7), ('c', 8)", ['7', '8']],
  ['SELECT * FROM t WHERE post_id = 7 OR x = 1', []],
  ['SELECT * FROM t WHERE post_id NOT IN (7)', []],
  ['SELECT * FROM t WHERE post_id = other.id', []],
  ['DELETE FROM t WHERE x IN (SELECT x FROM t WHERE post_id = 7)', []],
])('limits %s to the rows that it must name', async (sql, values) => {
  expect(await ask(sql, `$sql->values_of('post_id')`)).toEqual(values);
});

it.each([
  ["UPDATE t SET a = 'WHERE' WHERE b LIKE 'x\\_%' LIMIT 5;", "SELECT id FROM t WHERE  b LIKE 'x\\_%'  LIMIT 9"],
  ['DELETE FROM t WHERE b = 1', 'SELECT id FROM t WHERE  b = 1 LIMIT 9'],
  ['DELETE a FROM t a, u WHERE b = 1', null],
  ['DELETE FROM t', null],
])('asks for the rows that %s will change', async (sql, query) => {
  expect(await ask(sql, `$sql->select_affected('id', 9)`)).toBe(query);
});

it.each(["'", "'\\\\", '(', ' ', '/*', 'FROM ', 'INTO a (', 'post_id IN (', ', wp_'])(
  'takes linear time on many of %j',
  async (piece) => {
    const [small, large] = await wordpress.php(`return array_map(function ($count) {
      $text = str_repeat(hex2bin('${Buffer.from(piece).toString('hex')}'), $count);
      $started = microtime(true);
      $sql = new WP_Node\\Sql_Statement($text);
      [WP_Node\\Sql_Statement::verb($text), $sql->tables(), $sql->values_of('post_id')];
      return microtime(true) - $started;
    }, [5000, 50000]);`);
    expect(large).toBeLessThan(Math.max(small, 0.01) * 40);
  },
);
