import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { EndpointRule } from './applications.dto.js';

@Entity('endpoints')
export class EndpointRow {
  @PrimaryColumn('integer', { name: 'owner_id' })
  ownerId!: number;

  @PrimaryColumn('text')
  name!: string;

  @Column('jsonb')
  rule!: EndpointRule;
}
