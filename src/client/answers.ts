import type { OperationId } from './contract.js';
import { badResponse, refusalIn } from './failures.js';
import { objectIn, type Reply } from './http/exchange.js';
import { MARKS } from './routes.generated.js';

/** Fields that an answer has, each with its one value, or null if it can have any. */
type Mark = Readonly<Record<string, string | boolean | null>>;

function bears(answer: Partial<Record<string, unknown>>, mark: Mark): boolean {
  for (const field in mark) {
    const value = answer[field];
    if (value === undefined || value !== (mark[field] ?? value)) return false;
  }
  return true;
}

/** Throws unless the reply is a success of this media type. A login page may answer 200 too. */
export function demandType(reply: Reply, type: string, node: string, changing: boolean): void {
  const { status, headers } = reply;
  const expected = type ? headers.get('content-type')?.startsWith(type) : status === 204;
  if (status < 200 || status > 299 || !expected) throw refusalIn(reply, node, changing);
}

/** The operation's answer. Any server can send JSON, so it must look like one. */
export function answerIn(reply: Reply, id: OperationId, node: string): object | undefined {
  if (reply.status === 204) return undefined;
  const answer = objectIn(reply);
  const marks: readonly Mark[] = (MARKS as Partial<Record<string, readonly Mark[]>>)[id] ?? [{}];
  if (!answer || !marks.some((mark) => bears(answer, mark))) throw badResponse(reply, node);
  return answer;
}
