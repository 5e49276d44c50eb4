// Which of the project's files a list offers. The host goes by content, so these only keep the lists short.
export const LOADABLE_FILES = /\.(bit|bin|rbt|mcs)(\.gz)?$/i
export const BITSTREAM_FILES = /\.(bit|bin|rbt|mcs|frm|msk|rbd)(\.gz)?$/i
/** Raw readback has no usual extension. */
export const FRAME_FILES = /\.(bit|bin|rbt|mcs|frm|msk|rbd|data|rbb)(\.gz)?$/i
