/** AMBA's HRESETn and PRESETn are resets, but a counter's preset is not. */
const RESET =
  /(?:^|_)(?<before>n_?)?(?:[as]|[hp](?=reset_?n))?(?:rst|reset)(?<after>_?[nbl]|_low)?(?:_?i|_in)?$/

/** The level that asserts a reset, which is known by the end of its name. Undefined for any other port. */
export function resetLevel(port: string): 0 | 1 | undefined {
  const words = port.replace(/([a-z])([A-Z])/g, '$1_$2').toLowerCase()
  const found = RESET.exec(words)?.groups
  return found && (found.before || found.after ? 0 : 1)
}
