import { useState, type ReactNode } from 'react';
import { behindFirst, holdersSummary, roleText } from '../../../../../src/presentation/holders.js';
import { formatDuration } from '../../../../../src/presentation/time.js';
import { AskButton } from '../../../ui/dialogs.js';
import { Card, Time } from '../../../ui/layout.js';
import { Table, type Columns } from '../../../ui/table.js';
import { isLive, primaryOf, type Holder, type Key, type Keyring } from '../owner.js';
import { accepting, confirming, declaring, editing, removing } from './holder-questions.js';

const PAGE_SIZE = 10;

const VERBS = [
  { verb: 'Confirm', question: confirming, needs: 'rotate', suits: ({ synced }: Holder) => !synced },
  { verb: 'Accept', question: accepting, needs: 'manage', suits: ({ ahead }: Holder) => ahead },
  { verb: 'Edit', question: editing, needs: 'manage', suits: ({ synced }: Holder) => !synced },
  { verb: 'Remove', question: removing, needs: 'manage', suits: () => true },
] as const;

const who = (holder: Holder): ReactNode => (
  <div className="holder">
    <div>
      <b>{holder.name}</b> {holder.behind && <span className="badge warn">behind</span>}{' '}
      {holder.ahead && <span className="badge bad">ahead</span>}
    </div>
    <small>{roleText(holder)}</small>
    {holder.note && <small>{holder.note}</small>}
    {holder.error && <small className="notice bad">{holder.error}</small>}
  </div>
);

function holding({ has, signsWith }: Holder, { version }: Key): ReactNode {
  if (signsWith === version) return <span className="badge good">✓ signs</span>;
  return has.includes(version) ? (
    <span className="badge good">✓ has</span>
  ) : (
    <span className="faint">lacks</span>
  );
}

function columnsOf(keyring: Keyring, shown: Holder[]): Columns<Holder> {
  const { keys, may } = keyring;
  const live = keys.filter(isLive);
  // One column for them all, since every holder may keep different ones.
  const ended = ({ has, signsWith }: Holder): Key[] =>
    keys.filter((key) => !isLive(key) && [...has, signsWith].includes(key.version));
  const verbsOn = (holder: Holder): (typeof VERBS)[number][] =>
    VERBS.filter(({ needs, suits }) => may(needs) && suits(holder));
  return {
    Holder: who,
    ...(shown.some((holder) => ended(holder).length > 0) && {
      'Still has': (holder) =>
        ended(holder).map(({ version, leaked, state }) => (
          <div key={version}>
            <span className={`badge ${leaked ? 'bad' : 'warn'}`}>
              key {version}, {leaked ? 'leaked' : state}
              {holder.signsWith === version && ', signs'}
            </span>
          </div>
        )),
    }),
    ...Object.fromEntries(
      live.map((key) => [`Key ${key.version}, ${key.state}`, (holder: Holder) => holding(holder, key)]),
    ),
    'Last seen': ({ seenAt, leaseSeconds }) => (
      <>
        <Time at={seenAt} />
        {leaseSeconds !== null && <div className="faint">lease {formatDuration(leaseSeconds)}</div>}
      </>
    ),
    ...(shown.some((holder) => verbsOn(holder).length > 0) && {
      Actions: (holder) =>
        verbsOn(holder).map(({ verb, question }) => (
          <AskButton key={verb} question={question(keyring, holder)}>
            {verb}
            <span className="unseen"> {holder.name}</span>
          </AskButton>
        )),
    }),
  };
}

/** The service lists holders by name, so this pages through them all itself, to put those that are behind first. */
export function HolderGrid({ keyring }: { keyring: Keyring }): ReactNode {
  const { holders, may } = keyring;
  const [{ search, page }, setPlace] = useState({ search: '', page: 0 });
  const wanted = search.trim().toLowerCase();
  const found = behindFirst(holders).filter(({ name }) => name.toLowerCase().includes(wanted));
  const last = Math.max(0, Math.ceil(found.length / PAGE_SIZE) - 1);
  const at = Math.min(page, last);
  const shown = found.slice(at * PAGE_SIZE, (at + 1) * PAGE_SIZE);
  const primary = primaryOf(keyring);
  const actions = may('manage') && primary && <AskButton question={declaring(keyring, primary.version)} />;
  return (
    <Card title="Holders" actions={actions}>
      <div className="heading">
        <p className="faint" role="status">
          {holdersSummary(holders)}
        </p>
        {(holders.length > PAGE_SIZE || search !== '') && (
          <input
            type="search"
            className="search"
            aria-label="Search holders"
            placeholder="Search holders"
            value={search}
            onChange={({ target }) => setPlace({ search: target.value, page: 0 })}
          />
        )}
      </div>
      {shown.length > 0 ? (
        <Table label="Who has which key" items={shown} columns={columnsOf(keyring, shown)} />
      ) : (
        <p className="empty">No holders match.</p>
      )}
      {last > 0 && (
        <div className="actions pager">
          <span className="faint">
            Page {at + 1} of {last + 1}
          </span>
          <button type="button" disabled={at === 0} onClick={() => setPlace({ search, page: at - 1 })}>
            Previous
          </button>
          <button type="button" disabled={at === last} onClick={() => setPlace({ search, page: at + 1 })}>
            Next
          </button>
        </div>
      )}
    </Card>
  );
}
