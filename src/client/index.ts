export type { ApplicationClient } from './kinds/application.js';
export { KeyloftError, type KeyloftErrorCode } from './client-error.js';
export type { ComponentClient } from './kinds/component.js';
export type { AnswerOf, BodyOf, Kind, Page, Schemas } from './contract.js';
export { Keyloft } from './keyloft.js';
export type { OwnerClient } from './owner.js';
export { allItems } from './paging.js';
export type { KeyloftOptions } from './transport.js';
