export { buildAdapter } from './adapter.ts'
export { findInterfaces } from './interfaces.ts'
export { ROLES } from './roles.ts'
export { payloadOf, widthIn, type Link } from './streams.ts'
export type {
  Adapter,
  BusShape,
  Core,
  CorePort,
  CoreSettings,
  ExposedPort,
  Fault,
  Interfaces,
  RegisterEntry,
  Stream,
} from './types.ts'
