import { useState, type ReactNode } from 'react';
import type { AnswerOf, Kind, OwnerClient } from '../../../../src/client/index.js';
import type { Values } from '../../../../src/presentation/fields.js';
import type { KindView } from '../../../../src/presentation/kinds/kind-view.js';
import { headerLines, signWithDefaults } from '../../../../src/presentation/tokens.js';
import { useSession } from '../../session/session.js';
import { Copyable } from '../../ui/copyable.js';
import { Form } from '../../ui/form.js';
import { valuesIn } from '../../ui/inputs.js';
import { Card } from '../../ui/layout.js';
import { Notice, Warnings } from '../../ui/states.js';
import { TokenInputs } from './token-inputs.js';

export function SignCard({ view, owner }: { view: KindView; owner: OwnerClient }): ReactNode {
  const { rights } = useSession();
  const [signed, setSigned] = useState<AnswerOf<`${Kind}.sign`> & Values>();
  const allowed = (mode: string): boolean => rights.on(mode === 'edit' ? 'sign-edit' : 'sign', owner);
  const fields = view.sign.map((field) =>
    field.name === 'mode' ? { ...field, choices: field.choices?.filter(allowed) } : field,
  );
  async function submit(form: FormData): Promise<void> {
    setSigned(undefined);
    setSigned(await signWithDefaults(view, owner, valuesIn(form, fields)));
  }
  return (
    <Card title="Sign">
      <Form submitLabel="Sign" submit={submit}>
        <TokenInputs fields={fields} />
      </Form>
      <div className="stack" aria-live="polite">
        {signed && (
          <>
            <Notice tone="good">
              {signed.keyVersion === null ? 'Signed without a key.' : `Signed with key ${signed.keyVersion}.`}
            </Notice>
            <Warnings of={signed} />
            {view.inHeaders && <Copyable label="Headers to send" value={headerLines(signed).join('\n')} />}
            {[...(view.inHeaders ? [] : [{ name: 'token', label: 'Token' }]), ...view.links].map(
              ({ name, label }) => {
                const value = signed[name];
                return typeof value === 'string' && <Copyable key={name} label={label} value={value} />;
              },
            )}
          </>
        )}
      </div>
    </Card>
  );
}
