import { Controller, Post } from '@nestjs/common';
import { ADMIN_ONLY } from '../../platform/http/access-rule.js';
import { Operation } from '../../platform/http/operation.js';
import { Acting, type CallerActor } from '../callers/acting.js';
import { NoticeTest } from './notices.dto.js';
import { Notices } from './notices.service.js';

@Controller('v1/notify')
export class NoticesController {
  constructor(private readonly notices: Notices) {}

  @Post('test')
  @Operation({
    id: 'notify.test',
    summary: "Send a notice to this node's KEYLOFT_NOTIFY_URL now",
    access: ADMIN_ONLY,
    audit: 'notify.test',
    responses: { 200: NoticeTest },
  })
  test(@Acting() actor: CallerActor): Promise<NoticeTest> {
    return this.notices.test(actor);
  }
}
