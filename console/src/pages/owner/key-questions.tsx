import type { ReactNode } from 'react';
import type { Schemas } from '../../../../src/client/index.js';
import type { Field } from '../../../../src/presentation/fields.js';
import { GRACE_FIELD } from '../../../../src/presentation/forms.js';
import { InputError } from '../../../../src/presentation/input-error.js';
import {
  adviceOn,
  handOverOf,
  leakAdvice,
  obstacleText,
  unknownSecretText,
  USAGE_CAVEAT,
  whoIssuesSecrets,
} from '../../../../src/presentation/key-advice.js';
import { formatDuration } from '../../../../src/presentation/time.js';
import { Copyable, ShownOnce } from '../../ui/copyable.js';
import { anyWarnings, type Question } from '../../ui/dialogs.js';
import { Inputs, secretIn, SecretInputs, valuesIn } from '../../ui/inputs.js';
import { Notice, Warnings } from '../../ui/states.js';
import type { Owner } from './owner.js';

// Each change to a key, with what it will do.

type Key = Schemas['KeyWithUsage'];

export const FORCE: Field = {
  name: 'force',
  label: 'Go ahead although it is in use',
  help: 'Without this, a key that was used in the last 24 hours, or whose tokens still live, is spared',
  type: 'switch',
};

function adviceNotice(key: Key): ReactNode {
  const { tone, text } = adviceOn(key);
  return <Notice tone={tone}>{text}</Notice>;
}

const added = (key: Schemas['AddedKey'], next: string): ReactNode => (
  <>
    <p>
      Key {key.version} is {key.state}. {next}
    </p>
    <ShownOnce label="Secret" value={key.secret} />
    <Warnings of={key} />
  </>
);

export const staging = ({ client, view }: Owner): Question => ({
  title: 'Stage a new key',
  submitLabel: 'Stage key',
  body: (
    <>
      <p>The new key will verify at once, but sign nothing until you promote it. No token is affected.</p>
      <SecretInputs issuer={view.secretIssuer} form={view.secretForm} />
      <Inputs fields={view.keyFields ?? []} />
    </>
  ),
  submit: async (form) => {
    const key = await client.addKey({ ...secretIn(form), ...valuesIn(form, view.keyFields ?? []) });
    return added(key, handOverOf(view, key));
  },
});

/** For keys with a timetable, where Keyloft takes the later steps itself. */
export const rotating = ({ client, view }: Owner, primary: Key): Question => ({
  title: 'Rotate by the timetable',
  submitLabel: 'Start rotation',
  body: (
    <>
      <p>
        A new key is published now, and signs once verifiers have had time to fetch it. Key {primary.version}{' '}
        is disabled when its last token has expired. No token is affected.
      </p>
      <SecretInputs form={view.secretForm} />
      <Inputs fields={view.keyFields ?? []} />
    </>
  ),
  submit: async (form) => {
    const body = {
      ...secretIn(form),
      ...valuesIn(form, view.keyFields ?? []),
      expectedPrimary: primary.version,
    };
    const key = await client.rotate(body);
    return added(key, handOverOf(view, key));
  },
});

const EARLY: Field = {
  name: 'force',
  label: 'Go ahead although verifiers may lack it',
  help: 'They refuse its tokens until they fetch the key set again',
  type: 'switch',
};

export function promoting({ client, view, detail }: Owner, key: Key): Question {
  const { version } = key;
  const early = key.actions.promote.outcome === 'needs_force';
  const { graceSeconds } = detail.rotationPolicy;
  const end = key.timetable
    ? 'until they expire'
    : graceSeconds === null
      ? 'until you disable it'
      : `for the policy's grace of ${formatDuration(graceSeconds)}`;
  return {
    title: `Promote key ${version}`,
    submitLabel: `Promote key ${version}`,
    body: (
      <>
        <p>
          Key {version} will sign every new token. The present primary becomes retiring: its tokens stay valid{' '}
          {end}, unless you give a grace here.
        </p>
        <Notice tone="warn">{early ? obstacleText(key.actions.promote) : handOverOf(view, key)}</Notice>
        {key.standing === 'needs_import' && <Notice tone="bad">{unknownSecretText(view)}</Notice>}
        <Inputs
          fields={[
            { ...GRACE_FIELD, help: 'Disable the old key after this long, in use or not, such as 7d' },
          ]}
        />
        {early && <Inputs fields={[EARLY]} />}
      </>
    ),
    submit: (form) => anyWarnings(client.promoteKey(version, valuesIn(form, [GRACE_FIELD, EARLY]))),
  };
}

export const disabling = ({ client }: Owner, key: Key): Question => ({
  title: `Disable key ${key.version}`,
  submitLabel: `Disable key ${key.version}`,
  danger: true,
  body: (
    <>
      <p>
        Every token under key {key.version} will be refused from now on. The secret is kept, so you can enable
        the key again.
      </p>
      {adviceNotice(key)}
      {!key.timetable && <p className="faint">{USAGE_CAVEAT}</p>}
      {key.actions.disable.outcome === 'needs_force' && <Inputs fields={[FORCE]} />}
    </>
  ),
  submit: (form) => anyWarnings(client.disableKey(key.version, valuesIn(form, [FORCE]))),
});

export const enabling = ({ client }: Owner, { version, leaked }: Key): Question => ({
  title: `Enable key ${version}`,
  submitLabel: `Enable key ${version}`,
  danger: leaked,
  body: (
    <>
      <p>Tokens under key {version} will be valid again. It will not sign.</p>
      {leaked && (
        <Notice tone="bad">This key has leaked, so forged tokens will pass too. Leave it disabled.</Notice>
      )}
    </>
  ),
  submit: () => anyWarnings(client.enableKey(version)),
});

export const destroying = ({ client }: Owner, key: Key): Question => ({
  title: `Destroy key ${key.version}`,
  submitLabel: `Destroy key ${key.version}`,
  danger: true,
  body: (
    <>
      <p>
        The secret of key {key.version} will be erased. <strong>This cannot be undone</strong>, and the same
        secret cannot be added again.
      </p>
      {adviceNotice(key)}
    </>
  ),
  submit: () => anyWarnings(client.destroyKey(key.version)),
});

export const revealing = ({ client }: Owner, { version }: Key): Question => ({
  title: `Reveal key ${version}`,
  submitLabel: `Reveal key ${version}`,
  body: <p>The secret will be shown on this screen, and the audit log will record that you saw it.</p>,
  submit: async () => {
    const { secret, secretEncoding } = await client.revealKey(version);
    return (
      <Copyable
        label={secretEncoding === 'utf8' ? 'Secret' : `Secret, in ${secretEncoding}`}
        value={secret}
      />
    );
  },
});

const GENERATE: Field = {
  name: 'generate',
  label: 'Generate a secret all the same',
  help: 'The leaked secret stops working here, and no new token is accepted there until you import one',
  type: 'switch',
};

export const replacing = ({ client, view }: Owner, primary: Key | undefined): Question => ({
  title: 'Replace a leaked secret',
  submitLabel: 'Replace and refuse old tokens',
  danger: true,
  body: (
    <>
      <p>
        A new key will sign at once, and every other key will be disabled, in use or not.{' '}
        <strong>Every token signed so far will be refused.</strong>
      </p>
      {view.keyFile && <Notice tone="warn">{view.keyFile.afterLeak}</Notice>}
      <SecretInputs issuer={whoIssuesSecrets(view, primary)} form={view.secretForm} />
      {whoIssuesSecrets(view, primary) && <Inputs fields={[GENERATE]} />}
    </>
  ),
  submit: async (form) => {
    const secret = secretIn(form);
    if (whoIssuesSecrets(view, primary) && secret.secret === undefined && !form.has(GENERATE.name))
      throw new InputError(
        `The secret is empty, so ${unknownSecretText(view)} Paste the new secret, or tick "${GENERATE.label}".`,
      );
    const key = await client.rotate({ ...secret, disableOthers: true, expectedPrimary: primary?.version });
    return added(
      key,
      view.keyFile ? `Every other key is disabled. ${view.keyFile.afterLeak}` : leakAdvice(key),
    );
  },
});
