import { NestFactory } from '@nestjs/core';
import type { NestExpressApplication } from '@nestjs/platform-express';
import { holdKeys } from './keyloft';

async function main() {
  // The controller's decorators take the guards as it loads, so the keys come first.
  await holdKeys();
  const { AppModule } = await import('./app.module');
  // A webhook's signature covers the bytes that arrived, which Nest keeps only if asked.
  const app = await NestFactory.create<NestExpressApplication>(AppModule, { rawBody: true });
  // The default of 100 KB is too small for some providers' webhooks.
  app.useBodyParser('json', { limit: '5mb' });
  app.enableShutdownHooks();
  await app.listen(process.env.PORT ?? 3000, '127.0.0.1');
  console.log(`Listening at ${await app.getUrl()}`);
}

void main();
