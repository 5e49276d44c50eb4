/** A field of the header of every bitstream that Refab's native flow makes. */
export const NATIVE_MARK = 'REFAB=NATIVE'
