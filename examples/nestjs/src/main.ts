import { NestFactory } from '@nestjs/core';
import type { NestExpressApplication } from '@nestjs/platform-express';
import { AppModule } from './app.module';

async function main() {
  // A webhook's signature covers the bytes that arrived, which Nest keeps only if asked.
  const app = await NestFactory.create<NestExpressApplication>(AppModule, { rawBody: true });
  // The default of 100 KB is too small for some providers' webhooks.
  app.useBodyParser('json', { limit: '5mb' });
  await app.listen(process.env.PORT ?? 3000, '127.0.0.1');
  console.log(`Listening at ${await app.getUrl()}`);
}

void main();
