import { NestFactory } from '@nestjs/core';
import { AppModule } from './app.module';

async function main() {
  // A webhook's signature covers the bytes that arrived, which Nest keeps only if asked.
  const app = await NestFactory.create(AppModule, { rawBody: true });
  await app.listen(process.env.PORT ?? 3000, '127.0.0.1');
  console.log(`Listening at ${await app.getUrl()}`);
}

void main();
