import { Body, Controller, Get, HttpCode, Post, Req, UseGuards } from '@nestjs/common';
import { editing, fromBilling, viewing } from './guards';

@Controller()
export class WidgetController {
  @Get('render')
  @UseGuards(viewing)
  render(@Req() request: object) {
    return { showing: viewing.verdictOf(request).claims.sitedomain };
  }

  @Get('settings')
  @UseGuards(editing)
  settings(@Req() request: object) {
    return { editing: editing.verdictOf(request).claims.sitedomain };
  }

  @Post('webhooks/billing')
  @HttpCode(200)
  @UseGuards(fromBilling)
  billing(@Req() request: object, @Body() event?: { type: string }) {
    // A real receiver also drops an id that it has seen before.
    return { received: event?.type, id: fromBilling.verdictOf(request).id };
  }
}
