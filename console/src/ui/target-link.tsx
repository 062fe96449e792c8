import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { findKind } from '../../../src/presentation/kinds/index.js';
import { ownerPath } from './layout.js';

/** An owner, `callers/<name>` or `nodes/<id>`, as a link to its page. Anything else stays text. */
export function TargetLink({ target }: { target: string }): ReactNode {
  const [kind = '', name] = target.split('/');
  if (!name) return target;
  if (kind === 'callers') return <Link href={`/callers?q=${encodeURIComponent(name)}`}>{target}</Link>;
  if (kind === 'nodes')
    return <Link href={`/service?node=${encodeURIComponent(name)}`}>nodes/{name.slice(0, 8)}</Link>;
  return findKind(kind) ? <Link href={ownerPath({ kind, name })}>{target}</Link> : target;
}
