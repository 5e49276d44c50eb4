# TUL PYNQ-Z2
part: xc7z020clg400-1
standard: LVCMOS33
otherPins: LVCMOS33
configVoltage: 3.3
# It comes from the Ethernet PHY, and stops while the processor holds that in reset.
clock: { pin: H16, MHz: 125 }
inputs:
  sw: [M20, M19]
  btn: [D19, D20, L20, L19]
outputs:
  led: [R14, P14, N16, M14]
  led4_r: N15
  led4_g: G17
  led4_b: L15
  led5_r: M15
  led5_g: L14
  led5_b: G14
headers:
  ja: [Y18, Y19, Y16, Y17, U18, U19, W18, W19]
  jb: [W14, Y14, T11, T10, V16, W16, V12, W13]
  ar: [T14, U12, U13, V13, V15, T15, R16, U17, V17, V18, T16, R17, P18, N17]
  ar_a: [Y11, Y12, W11, V11, T5, U10]
  # As Xilinx's base design has them. TUL's master file swaps the two names.
  ar_scl: P15
  ar_sda: P16
  ck_miso: W15
  ck_mosi: T12
  ck_sck: H15
  ck_ss: F16
  # By GPIO number. GPIO 0 to 7 of the Raspberry Pi header are the pins of Pmod A.
  rpio8: [F19, V10, V8, W10, B20, W8, V6, Y6, B19, U7, C20, Y8, A20, Y9, U8, W6, Y7, F20, W9, V7]
