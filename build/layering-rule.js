// The ESLint rule that keeps imports running one way, between the layers and among the engines.
import { isBuiltin } from 'node:module'
import { dirname, resolve } from 'node:path'

const BELOW_HOST = ['shared', 'engines', 'io', 'project', 'board', 'runtime', 'flow', 'library', 'node']

/** @type {Record<string, string[]>} What each layer may import, besides itself and plain packages. */
const ALLOWED = {
  shared: [],
  engines: ['shared'],
  io: ['shared', 'engines', 'node'],
  project: ['shared', 'engines', 'io', 'node'],
  board: ['shared', 'engines', 'node'],
  runtime: ['shared', 'engines', 'board', 'node'],
  flow: ['shared', 'engines', 'io', 'project', 'board', 'runtime', 'node'],
  library: BELOW_HOST,
  host: BELOW_HOST,
  cli: ['shared', 'library', 'host', 'serve', 'node'],
  serve: ['shared', 'host', 'node'],
  desktop: ['shared', 'host', 'node', 'electron'],
  preload: ['shared', 'electron'],
  renderer: ['shared'],
}

/** An engine may import only those before it, so there can be no cycle. */
const ENGINES = [
  'base/collections',
  'base/text',
  'base/random',
  'base/svg',
  'netlist/core',
  'netlist/simulator',
  'netlist/rtl',
  'pnr',
  'xc7/device',
  'xc7/chipdb',
  'xc7/features',
  'xc7/bitstream',
  'xc7/context',
  'xc7/primitives',
  'xc7/extract',
  'xc7/fasm',
  'xc7/timing',
  'xc7/periphery',
  'xc7/pack',
  'xc7/native',
  'xc7/slots',
  'xc7/unrouted',
  'xc6200/array',
  'xc6200/compression',
  'xc6200/native',
  'floorplan/grid',
  'floorplan/die',
  'adapters',
  'recobus',
  'circal',
  'scheduler',
]

/** @param {string} path */
function placeOf(path) {
  const [, layer, rest = ''] = /.*\/src\/(?:main\/)?(\w+)\/(.+)/.exec(path.replaceAll('\\', '/')) ?? []
  if (layer !== 'engines') return { layer }
  return { layer, engine: ENGINES.find((name) => rest.startsWith(`${name}/`)) ?? dirname(rest) }
}

/**
 * @param {string} specifier
 * @param {string} importer
 * @returns {{ layer?: string, engine?: string }}
 */
function targetOf(specifier, importer) {
  if (isBuiltin(specifier)) return { layer: 'node' }
  if (/^electron($|\/)/.test(specifier)) return { layer: 'electron' }
  if (specifier.startsWith('#engines/'))
    return { layer: 'engines', engine: specifier.slice('#engines/'.length) }
  if (specifier.startsWith('#')) return { layer: specifier.slice(1).split('/')[0] }
  return specifier.startsWith('.') ? placeOf(resolve(dirname(importer), specifier)) : {}
}

/**
 * @param {string} specifier
 * @param {string} importer
 */
function violation(specifier, importer) {
  const here = placeOf(importer)
  const { layer, engine } = targetOf(specifier, importer)
  if (!here.layer || !layer) return undefined
  if (layer !== here.layer && !ALLOWED[here.layer]?.includes(layer))
    return `The ${here.layer} layer may not import from ${layer}.`
  if (!engine || engine === here.engine) return undefined
  if (specifier.startsWith('.')) return `Import this engine through its index: #engines/${engine}.`
  if (!ENGINES.includes(engine))
    return `Give ${engine} its place among the engines in build/layering-rule.js.`
  if (here.engine && ENGINES.indexOf(engine) > ENGINES.indexOf(here.engine))
    return `The engine ${here.engine} comes before ${engine}, and may not import it.`
  return undefined
}

/** @type {import('eslint').Rule.RuleModule} */
export default {
  meta: { type: 'problem', schema: [] },
  create(context) {
    /** @param {{ source?: import('estree').Node | null }} statement */
    const check = ({ source: node }) => {
      if (node?.type !== 'Literal' || typeof node.value !== 'string') return
      const message = violation(node.value, context.filename)
      if (message) context.report({ node, message })
    }
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportAllDeclaration: check,
      ExportNamedDeclaration: check,
    }
  },
}
