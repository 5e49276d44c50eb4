/** `shown` is how the count is written, if not as plain digits. */
export function plural(count: number, noun: string, shown = `${count}`): string {
  return `${shown} ${noun}${count === 1 ? '' : 's'}`
}

export const percent = (ratio: number): string => `${(100 * ratio).toFixed(1)}%`
