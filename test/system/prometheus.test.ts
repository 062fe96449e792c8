import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { nodeForTest } from '../support/node.js';
import { addPortal } from '../support/owners.js';
import { launch, ROOT, scratchFolder } from '../support/processes.js';

const promtool = (args, options?) => launch('promtool', args, options).ended;
const RULES = `${ROOT}examples/prometheus/alerts.yml`;

test('promtool has no objection to the metrics, and the alert rules use only metrics that exist', async () => {
  const { api } = await nodeForTest();
  await (await addPortal(api)).verify({});
  const { text } = await api.call('GET', '/metrics');
  expect(await promtool(['check', 'metrics'], { input: text })).toEqual({
    status: 0,
    stdout: '',
    stderr: '',
  });
  for (const name of readFileSync(RULES, 'utf8').match(/keyloft_\w+/g))
    expect(text).toContain(`# TYPE ${name} `);
});

test('an urgent concern raises one critical alert, however many nodes report it, and neither a first 500 nor a missing report goes unseen', async () => {
  const file = join(scratchFolder(), 'test.json');
  const series = (instance) =>
    ['concerns', 'concerns_urgent'].map((name) => ({
      series: `keyloft_${name}{code="failing",instance="${instance}"}`,
      values: '0 1x20',
    }));
  const third = [
    { series: 'keyloft_database_connected{instance="c"}', values: '1x20' },
    { series: 'keyloft_operations_total{instance="c",result="internal_error"}', values: '_ 1x20' },
  ];
  const onThird = (summary) => [
    { exp_labels: { severity: 'warning', instance: 'c' }, exp_annotations: { summary } },
  ];
  const expected = {
    exp_labels: { severity: 'critical', code: 'failing' },
    exp_annotations: { summary: 'Keyloft reports failing. "keyloft status" says what to do' },
  };
  const alert_rule_test = [
    { eval_time: '0m', alertname: 'KeyloftUrgentConcern', exp_alerts: [] },
    { eval_time: '3m', alertname: 'KeyloftUrgentConcern', exp_alerts: [expected] },
    { eval_time: '20m', alertname: 'KeyloftConcern', exp_alerts: [] },
    {
      eval_time: '2m',
      alertname: 'KeyloftOwnErrors',
      exp_alerts: onThird('c answered 500. Its log has the cause'),
    },
    { eval_time: '20m', alertname: 'KeyloftOwnErrors', exp_alerts: [] },
    {
      eval_time: '6m',
      alertname: 'KeyloftConcernsUnknown',
      exp_alerts: onThird('c cannot read the concerns in time. Look for locks and slow queries in Postgres'),
    },
  ];
  writeFileSync(
    file,
    JSON.stringify({
      rule_files: [RULES],
      tests: [{ interval: '1m', input_series: [...['a', 'b'].flatMap(series), ...third], alert_rule_test }],
    }),
  );
  expect(await promtool(['check', 'rules', RULES])).toMatchObject({ status: 0 });
  expect(await promtool(['test', 'rules', file])).toMatchObject({ status: 0 });
});
