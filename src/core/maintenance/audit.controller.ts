import { Controller, Get } from '@nestjs/common';
import { AUDITOR } from '../../platform/http/access-rule.js';
import { FromQuery, Operation } from '../../platform/http/operation.js';
import { pageSchema, type Page } from '../../platform/http/paging.js';
import { AuditEntryView, AuditQuery, ChainState, VerifyAuditQuery } from '../audit/audit.dto.js';
import { AuditService } from '../audit/audit.service.js';
import { Acting, type CallerActor } from '../callers/acting.js';
import { Kinds } from '../callers/kinds.js';

@Controller('v1/audit')
export class AuditController {
  constructor(
    private readonly audit: AuditService,
    private readonly kinds: Kinds,
  ) {}

  @Get()
  @Operation({
    id: 'audit.list',
    summary: 'List the audit entries',
    description:
      '`q` matches the action and the target. With `audit` on some owners, only their entries are listed.',
    access: { anyOf: ['audit'], on: 'some' },
    responses: { 200: pageSchema(AuditEntryView) },
  })
  list(
    @Acting() { caller }: CallerActor,
    @FromQuery(AuditQuery) query: AuditQuery,
  ): Promise<Page<AuditEntryView>> {
    const scope = caller.rights.scope('audit');
    return this.audit.list(query, scope.everything ? undefined : scope.toSql(this.kinds.names));
  }

  @Get('verify')
  @Operation({
    id: 'audit.verify',
    summary: 'Check the audit chain',
    access: AUDITOR,
    responses: { 200: ChainState },
  })
  verify(@FromQuery(VerifyAuditQuery) { head }: VerifyAuditQuery): Promise<ChainState> {
    return this.audit.verify(head);
  }
}
