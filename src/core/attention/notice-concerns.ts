import { command, findingOf, type Finding, type Inquiry } from './inquiry.js';

// Once no node tries any more, the setting has been taken away.
const FAILING = `SELECT failing_since AS since, tries, fault, 1 AS total FROM outbox
  WHERE id IS NOT NULL AND failing_since IS NOT NULL AND try_at > $1::timestamptz - interval '5 minutes'`;

export async function failingNotices({ sql, now }: Inquiry): Promise<Finding> {
  const rows = await sql.query<{ since: Date; tries: number; fault: string; total: number }[]>(FAILING, [
    now,
  ]);
  return findingOf('notice_failing', rows, ({ tries, fault }) => ({
    severity: tries > 3 ? 'urgent' : 'soon',
    target: null,
    detail: `A notice cannot be delivered, and Keyloft goes on trying. ${fault}`,
    remedy: `Check KEYLOFT_NOTIFY_URL and its receiver. ${command('notify test')} tries it now.`,
  }));
}
