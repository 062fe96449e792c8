import { Injectable } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import {
  itemsOn,
  type Apply,
  type Mirror,
  type ChangedItem,
  type Snapshot,
} from '../../platform/cluster/mirror.js';
import { Replica } from '../../platform/cluster/replica.js';
import { DamageScan } from '../keyrings/damage-scan.js';
import { KeyRulesByKind } from '../keyrings/key-rules.js';
import { noSuchOwner, OWNER_DELETED_TOPIC, OWNER_TOPIC } from '../owners/owners.js';
import { LiveOwner, STORED_OWNER, type Opener } from './live-owner.js';

interface Row {
  id: number;
  kind: string;
  name: string;
  stored: string;
}

const PAGE = 5000;

const SELECT = `SELECT id, kind, name, ${STORED_OWNER} AS stored FROM owners`;

type ByKind = Map<string, Map<string, LiveOwner>>;

/** Every owner with its keys. An unknown name therefore costs no query. */
@Injectable()
export class OwnerDirectory implements Mirror {
  private byKind: ByKind = new Map();

  constructor(
    replica: Replica,
    private readonly damage: DamageScan,
    private readonly rules: KeyRulesByKind,
  ) {
    replica.add(this);
  }

  find<Settings>(kind: string, name: string): LiveOwner<Settings> | undefined {
    return this.byKind.get(kind)?.get(name) as LiveOwner<Settings> | undefined;
  }

  require<Settings>(kind: string, name: string): LiveOwner<Settings> {
    const owner = this.find<Settings>(kind, name);
    if (!owner) throw noSuchOwner({ kind, name });
    return owner;
  }

  /** The owner that a request's path names, if there is one. */
  inPath({ operation, params }: FastifyRequest): LiveOwner | undefined {
    return operation ? this.find(operation.kind, (params as { name?: string }).name ?? '') : undefined;
  }

  async load(snapshot: Snapshot): Promise<Apply> {
    const byKind: ByKind = new Map();
    for (let after: number | undefined = 0; after !== undefined;) {
      const rows: Row[] = await snapshot.sql.query<Row[]>(
        `${SELECT} WHERE id > $1 ORDER BY id LIMIT ${PAGE}`,
        [after],
      );
      add(byKind, rows, this.openerOf(snapshot));
      after = rows[PAGE - 1]?.id;
    }
    return () => {
      this.byKind = byKind;
    };
  }

  async refresh(snapshot: Snapshot, items: readonly ChangedItem[]): Promise<Apply> {
    const ids = itemsOn(OWNER_TOPIC, items).map(({ owner }) => owner);
    const rows = ids.length > 0 ? await snapshot.sql.query<Row[]>(`${SELECT} WHERE id = ANY($1)`, [ids]) : [];
    return () => {
      for (const { item } of itemsOn(OWNER_DELETED_TOPIC, items)) {
        const [kind = '', name = ''] = item.split('/');
        this.byKind.get(kind)?.delete(name);
      }
      add(this.byKind, rows, this.openerOf(snapshot));
    };
  }

  private openerOf({ sealer }: Snapshot): Opener {
    return { sealer, rules: this.rules, onDamage: (owner) => this.damage.suspect(owner) };
  }
}

function add(byKind: ByKind, rows: Row[], opener: Opener): void {
  for (const { id, kind, name, stored } of rows) {
    const byName = byKind.get(kind) ?? new Map<string, LiveOwner>();
    byKind.set(kind, byName.set(name, new LiveOwner(id, kind, name, stored, opener)));
  }
}
