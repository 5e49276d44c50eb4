// Turns what a driver says into what to do about it.

const DENIED = /permission denied|access denied|access is denied|not permitted|EACCES|errno 13|os error 13\b/i
const BUSY = /busy|cannot lock|temporarily unavailable|exclusive access|os error 16\b/i
const MISSING = /no such file|no such device|file not found|not found|disconnected/i
const NATIVE_MODULE = /native (build|binding)|NODE_MODULE_VERSION|cannot find (module|package)|\.node\b/i

const INSTALL_RULES =
  'Install the udev rules: refab board udev | sudo tee /etc/udev/rules.d/60-refab.rules; ' +
  'sudo udevadm control --reload. Then plug the board in again.'

export const causeOf = (error: unknown): string => (error instanceof Error ? error.message : String(error))

const sentence = (text: string): string => text.replace(/^Error:?\s*/, '').replace(/[.\s]+$/, '')

export function serialRemedy(path: string, cause: string, platform: string): string {
  if (NATIVE_MODULE.test(cause))
    return `Serial ports cannot be used, because the serialport package did not load: ${sentence(cause)}. Install Refab again.`
  // Windows calls a port that is in use "access denied".
  if (BUSY.test(cause) || (DENIED.test(cause) && platform === 'win32'))
    return `${path} is in use by another program. Close any terminal or monitor that has it open.`
  if (DENIED.test(cause)) {
    const remedy =
      platform === 'linux'
        ? `${INSTALL_RULES} Or join the port's group, usually dialout, and log in again.`
        : 'Give your user access to it.'
    return `You have no permission to open ${path}. ${remedy}`
  }
  if (MISSING.test(cause))
    return `There is no serial port ${path}. Check that the board is plugged in; refab board list shows the ports.`
  return `${path} could not be opened as a serial port: ${sentence(cause)}.`
}

/** `channel` is the chip's interface that carries JTAG, once the cable is known. */
export function usbRemedy(cable: string, cause: string, platform: string, channel?: number): string {
  if (NATIVE_MODULE.test(cause))
    return `USB cables cannot be used, because the usb package did not load: ${sentence(cause)}. Install Refab again.`
  if (DENIED.test(cause) && platform === 'linux')
    return `You have no permission to open ${cable}; the serial ports' group does not cover it. ${INSTALL_RULES}`
  if (BUSY.test(cause) || DENIED.test(cause))
    return `${cable} is in use by another program. Close Vivado's Hardware Manager and hw_server, or OpenOCD.`
  if (platform === 'win32') {
    const choice =
      channel === undefined
        ? 'Interface 0, or Interface 1 on a Nexys Video or a Genesys 2,'
        : `Interface ${channel}`
    return (
      `${cable} could not be opened: ${sentence(cause)}. Its JTAG side needs the WinUSB driver: in Zadig, choose its ` +
      `${choice} and no other. To keep the driver that Vivado uses, reach the board through an XVC server instead.`
    )
  }
  return `${cable} could not be opened: ${sentence(cause)}. Plug it in again.`
}
