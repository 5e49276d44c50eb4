/** A field of the header of every bitstream that Refab's native flow makes. */
export const NATIVE_MARK = 'REFAB=NATIVE'

/** A field of the header of a whole design that Refab has placed and routed, as `refab implement` does. */
export const IMPLEMENTED_MARK = 'REFAB=IMPLEMENTED'
