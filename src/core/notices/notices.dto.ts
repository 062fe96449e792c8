import { Type, type Static } from '@sinclair/typebox';
import { named, string } from '../../platform/http/schemas.js';

export const NoticeTest = named('NoticeTest', {
  delivered: Type.Boolean({ examples: [true] }),
  detail: string('The receiver took the notice.'),
});
export type NoticeTest = Static<typeof NoticeTest>;
