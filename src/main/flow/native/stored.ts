// Keeps the results of place and route in the cache. They hold typed arrays, which JSON does not.
import { deserialize, serialize } from 'node:v8'
import { CODE_VERSION, cachedBytes } from '#io/cache.ts'

/** The serialised form may change with V8, so its version is part of the key. */
export async function cachedStage<Result>(
  kind: string,
  key: unknown,
  make: () => Result | Promise<Result>,
): Promise<Result> {
  const bytes = await cachedBytes(kind, [CODE_VERSION, process.versions.v8, key], async () =>
    serialize(await make()),
  )
  return deserialize(bytes) as Result
}
