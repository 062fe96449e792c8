import { Module, type OnApplicationShutdown } from '@nestjs/common';
import { billing, widget } from './keyloft';
import { WidgetController } from './widget.controller';

@Module({ controllers: [WidgetController] })
export class AppModule implements OnApplicationShutdown {
  // Otherwise a rotation would wait for this process until its lease ends.
  async onApplicationShutdown() {
    await Promise.all([widget.close(), billing.close()]);
  }
}
