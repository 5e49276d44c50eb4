# Digilent Arty A7-100T
part: xc7a100tcsg324-1
standard: LVCMOS33
configVoltage: 3.3
clock: { pin: E3, MHz: 100 }
inputs:
  sw: [A8, C11, C10, A10]
  btn: [D9, C9, B9, B8]
  ck_rst: C2
  uart_rx: A9
outputs:
  led: [H5, J5, T9, T10]
  led0_r: G6
  led0_g: F6
  led0_b: E1
  led1_r: G3
  led1_g: J4
  led1_b: G4
  led2_r: J3
  led2_g: J2
  led2_b: H4
  led3_r: K1
  led3_g: H6
  led3_b: K2
  uart_tx: { pin: D10, idle: 1 }
headers:
  ja: [G13, B11, A11, D12, D13, B18, A18, K16]
  jb: [E15, E16, D15, C15, J17, J18, K15, J15]
  jc: [U12, V12, V10, V11, U14, V14, T13, U13]
  jd: [D4, D3, F4, F3, E2, D2, H2, G2]
  ck_io: [V15, U16, P14, T11, R12, T14, T15, T16, N15, M16, V17, U18, R17, P17]
  ck_io26: [U11, V16, M13, R10, R11, R13, R15, P15, R16, N16, N14, U17, T18, R18, P18, N17]
  ck_a: [F5, D8, C7, E7, D7, D5, B7, B6, E6, E5, A4, A3]
  ck_ioa: M17
  ck_miso: G1
  ck_mosi: H1
  ck_sck: F1
  ck_ss: C1
  ck_scl: L18
  ck_sda: M18
