import { useState, type ReactNode } from 'react';
import { useSession } from '../../session/session.js';
import { Form } from '../../ui/form.js';
import { Card } from '../../ui/layout.js';
import { saveFile } from '../../ui/save-file.js';
import { Notice } from '../../ui/states.js';
import { wholeBackup } from './whole-backup.js';

export function Backup(): ReactNode {
  const { keyloft } = useSession();
  const [saved, setSaved] = useState('');
  async function download(): Promise<void> {
    setSaved('');
    const backup = await wholeBackup(keyloft.backup()).catch((cause: unknown) => {
      throw new Error(`Nothing was saved. ${cause instanceof Error ? cause.message : ''}`, { cause });
    });
    const name = `keyloft-${new Date().toISOString().slice(0, 19).replaceAll(':', '')}Z.backup`;
    saveFile(name, backup);
    setSaved(
      `${name} arrived whole (${Math.ceil(backup.size / 1000).toLocaleString('en')} kB). Look for it in your downloads.`,
    );
  }
  return (
    <Card title="Backup">
      <p>
        One consistent snapshot, taken while the service runs. It is useless without the root key, so keep
        that too, in another place.
      </p>
      {isSecureContext ? (
        <Form submitLabel="Download backup" submit={download}>
          {saved && (
            <div className="notice good" role="status">
              {saved}
            </div>
          )}
        </Form>
      ) : (
        // Over plain HTTP a page has no SHA-256.
        <Notice tone="warn">
          This page can check a backup only over HTTPS or loopback, so it offers none here.
        </Notice>
      )}
      <p className="faint">
        For a large database or a nightly job, run <code>keyloft backup keyloft.backup</code>.
      </p>
    </Card>
  );
}
