import { useState, type ReactNode } from 'react';
import { Link } from 'wouter';
import type { AnswerOf, BodyOf, Kind } from '../../../src/client/index.js';
import { nameField } from '../../../src/presentation/forms.js';
import type { KindView } from '../../../src/presentation/kinds/kind-view.js';
import { useSession } from '../session/session.js';
import { Copyable, ShownOnce } from '../ui/copyable.js';
import { ChangeForm } from '../ui/form.js';
import { Inputs, secretIn, SecretInputs, valuesIn } from '../ui/inputs.js';
import { ownerPath, Page } from '../ui/layout.js';
import { Warnings } from '../ui/states.js';

type Registered = AnswerOf<`${Kind}.register`>;

function Result({ kind, owner }: { kind: Kind; owner: Registered }): ReactNode {
  return (
    <Page title={`${owner.name} is registered`}>
      <div className="card narrow">
        {'instance' in owner && <Copyable label="Instance ID" value={owner.instance.instanceId} />}
        <ShownOnce label="Secret" value={owner.secret} />
        {owner.secret === undefined && (
          <p>
            {owner.keyVersion === null
              ? 'It is public, and so has no keys.'
              : 'algorithm' in owner && owner.algorithm !== 'HS256'
                ? 'The private key is sealed as key 1, and its public key is published.'
                : 'Your secret is sealed as key 1.'}
          </p>
        )}
        <Warnings of={owner} />
        <div className="actions">
          <Link className="button primary" href={ownerPath({ kind, name: owner.name })}>
            Open {owner.name}
          </Link>
        </div>
      </div>
    </Page>
  );
}

export function Register({
  view: { kind, noun, format, settings, exampleName, secretIssuer, secretForm },
}: {
  view: KindView;
}): ReactNode {
  const { keyloft } = useSession();
  const [owner, setOwner] = useState<Registered>();
  if (owner) return <Result kind={kind} owner={owner} />;
  const fields = [nameField(exampleName), ...settings];
  // A choice that cannot be changed later must not be overlooked.
  const first = fields.filter(
    ({ required, prominent, fixed, choices }) => required || prominent || (fixed && choices),
  );
  const optional = fields.filter((field) => !first.includes(field));
  async function submit(form: FormData): Promise<void> {
    const body = { ...valuesIn(form, fields), ...secretIn(form) };
    setOwner(await keyloft.owners(kind).register(body as BodyOf<`${Kind}.register`>));
  }
  return (
    <Page title={`Register ${noun}`} lead={`For ${format}`}>
      <div className="card narrow">
        <ChangeForm submitLabel="Register" submit={submit}>
          <Inputs fields={first} />
          <SecretInputs issuer={secretIssuer} form={secretForm} />
          <details open={optional.length === 1}>
            <summary>More settings</summary>
            <div className="stack">
              <Inputs fields={optional} />
            </div>
          </details>
        </ChangeForm>
      </div>
    </Page>
  );
}
