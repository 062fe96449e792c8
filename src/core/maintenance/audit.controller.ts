import { Controller, Get } from '@nestjs/common';
import { ADMIN_ONLY as access } from '../../platform/http/access-rule.js';
import { FromQuery, Operation } from '../../platform/http/operation.js';
import { pageSchema, type Page } from '../../platform/http/paging.js';
import { AuditEntryView, AuditQuery, ChainState, VerifyAuditQuery } from '../audit/audit.dto.js';
import { AuditService } from '../audit/audit.service.js';

@Controller('v1/audit')
export class AuditController {
  constructor(private readonly audit: AuditService) {}

  @Get()
  @Operation({
    id: 'audit.list',
    summary: 'List the audit entries',
    description: '`q` matches the action and the target.',
    access,
    responses: { 200: pageSchema(AuditEntryView) },
  })
  list(@FromQuery(AuditQuery) query: AuditQuery): Promise<Page<AuditEntryView>> {
    return this.audit.list(query);
  }

  @Get('verify')
  @Operation({ id: 'audit.verify', summary: 'Check the audit chain', access, responses: { 200: ChainState } })
  verify(@FromQuery(VerifyAuditQuery) { head }: VerifyAuditQuery): Promise<ChainState> {
    return this.audit.verify(head);
  }
}
