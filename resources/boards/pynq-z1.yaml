# Digilent PYNQ-Z1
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
  ck_io: [T14, U12, U13, V13, V15, T15, R16, U17, V17, V18, T16, R17, P18, N17]
  ck_io26: [U5, V5, V6, U7, V7, U8, V8, V10, W10, W6, Y6, Y7, W8, Y8, W9, Y9]
  ck_a: [Y11, Y12, W11, V11, T5, U10, F19, F20, C20, B20, B19, A20]
  ck_ioa: Y13
  ck_miso: W15
  ck_mosi: T12
  ck_sck: H15
  ck_ss: F16
  ck_scl: P16
  ck_sda: P15
