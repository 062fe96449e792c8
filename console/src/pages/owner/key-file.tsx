import type { ReactNode } from 'react';
import type { OwnerClient } from '../../../../src/client/index.js';
import type { KeyFile } from '../../../../src/presentation/kinds/kind-view.js';
import { useSession } from '../../session/session.js';
import { AskButton, type Question } from '../../ui/dialogs.js';
import { saveFile } from '../../ui/save-file.js';

export function KeyFileButton({ client, file }: { client: OwnerClient; file: KeyFile }): ReactNode {
  const { keyloft } = useSession();
  const question: Question = {
    title: `Download ${file.name}`,
    submitLabel: `Download ${file.name}`,
    body: (
      <p>
        The file holds the secret of every key that verifies, and the audit log will record that you took it.
        Deploy it to {file.reader}, and then delete your copy.
      </p>
    ),
    submit: async () => {
      saveFile(file.name, await file.read(keyloft, client.name));
      return undefined;
    },
  };
  return <AskButton question={question} />;
}
