// Parsers for options' values. What they refuse is wrong usage.
import { InvalidArgumentError } from 'commander'

export function wholeNumber(least: number, most = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text)
    const range = most === Number.MAX_SAFE_INTEGER ? `of ${least} or more` : `from ${least} to ${most}`
    throw new InvalidArgumentError(`Give a whole number ${range}.`)
  }
}

export function megahertz(text: string): number {
  if (/^\d+(\.\d+)?$/.test(text) && Number(text) >= 0.1 && Number(text) <= 1000) return Number(text)
  throw new InvalidArgumentError('Give a number of MHz from 0.1 to 1000, such as 100 or 62.5.')
}

/** How large it may be is for the host to say. */
export function dimensions(text: string): string {
  if (/^\s*\d+\s*[x×]\s*\d+\s*$/i.test(text)) return text.replace(/\s/g, '')
  throw new InvalidArgumentError('Write WxH, such as 64x48.')
}

export function gridSize(text: string): string {
  const size = dimensions(text)
  if (!/(^|[x×])0+($|[x×])/i.test(size)) return size
  throw new InvalidArgumentError('Write WxH, such as 64x48. Neither may be 0.')
}

export function duration(text: string): number {
  if (Number(text) > 0 && Number.isFinite(Number(text))) return Number(text)
  throw new InvalidArgumentError('Give a number of seconds above 0, such as 2.5.')
}

/** For an option that may be given several times. */
export const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value]
