import { Concern } from '../attention/attention.dto.js';

const IN_JSON = 20;
const IN_TEXT = 5;

const LOOKALIKES: Record<string, string> = {
  '<': '‹',
  '>': '›',
  '&': '＆',
  '@': '＠',
  '`': "'",
  '://': ':∕∕',
};

/** Nothing is left that Slack or Mattermost would take for a mention, a link or the end of a code block. */
const plain = (text: string): string =>
  text
    .replace(/[<>&@`]|:\/\//g, (markup) => LOOKALIKES[markup] ?? '')
    .replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, ' ');

function linesOf({ severity, target, detail, remedy }: Concern): string[] {
  return [plain(`[${severity}] ${target === null ? '' : `${target}: `}${detail}`), plain(`  ${remedy}`)];
}

const headingOf = (total: number): string =>
  `Keyloft: ${total === 1 ? '1 concern needs' : `${total} concerns need`} attention.`;

/** One short notice, however many concerns there are. */
export function noticeBody(concerns: readonly Concern[], total: number): string {
  const shown = concerns.slice(0, IN_TEXT);
  const more =
    total > shown.length ? [`… and ${total - shown.length} more. "keyloft status" lists them.`] : [];
  const text = [headingOf(total), '```', ...shown.flatMap(linesOf), '```', ...more].join('\n');
  return JSON.stringify({ text, total, concerns: concerns.slice(0, IN_JSON) });
}

/** The same notice with nothing but its count. */
export function bareBody(body: string): string {
  const { total } = JSON.parse(body) as { total: number };
  return JSON.stringify({ text: `${headingOf(total)} Run "keyloft status".`, total, concerns: [] });
}

export const TEST_BODY = JSON.stringify({
  text: 'Keyloft: this is a test. Notices of concerns will arrive here.',
  total: 0,
  concerns: [],
});
