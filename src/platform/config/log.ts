import { pino, type DestinationStream, type Logger } from 'pino';
import { codeOf, messageOf } from '../errors/setup-error.js';
import { asText } from './text-line.js';

type Fields = Record<string, string | number | boolean | null | undefined>;

/** Fields are flat, so that no request, row or error object can be logged whole by mistake. */
export class Log {
  private readonly logger: Logger;

  constructor(
    level: string,
    destination: DestinationStream = process.stdout,
    format: 'json' | 'text' = 'json',
  ) {
    this.logger = pino(
      {
        level,
        timestamp: pino.stdTimeFunctions.isoTime,
        formatters: { level: (label) => ({ level: label }) },
      },
      format === 'json' ? destination : { write: (line) => destination.write(asText(line)) },
    );
  }

  info(message: string, fields: Fields = {}): void {
    this.logger.info(fields, message);
  }

  warn(message: string, fields: Fields = {}): void {
    this.logger.warn(fields, message);
  }

  /** Takes only the message, code and stack: TypeORM's errors also carry the query's parameters. */
  error(message: string, error: unknown, fields: Fields = {}): void {
    const stack = error instanceof Error ? error.stack : undefined;
    this.logger.error(
      { ...fields, error: error === undefined ? undefined : messageOf(error), code: codeOf(error), stack },
      message,
    );
  }
}
