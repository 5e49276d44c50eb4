# Digilent Nexys A7-100T
part: xc7a100tcsg324-1
standard: LVCMOS33
configVoltage: 3.3
clock: { pin: E3, MHz: 100 }
inputs:
  sw: [J15, L16, M13, R15, R17, T18, U18, R13]
  # These two share a bank with the DDR2 memory.
  sw8: { pin: [T8, U8], standard: LVCMOS18 }
  sw10: [R16, T13, H6, U12, U11, V10]
  btn: [N17, M18, P17, M17, P18]
  cpu_resetn: C12
  uart_rx: C4
outputs:
  led: [H17, K15, J13, N14, R18, V17, U17, U16, V16, T15, U14, T16, V15, V14, V12, V11]
  led16_r: N15
  led16_g: M16
  led16_b: R12
  led17_r: N16
  led17_g: R11
  led17_b: G14
  # A segment lights when both it and its digit's anode are low.
  seg: { pin: [T10, R10, K16, K13, P15, T11, L18], idle: 1 }
  dp: { pin: H15, idle: 1 }
  an: { pin: [J17, J18, T9, J14, P14, T14, K2, U13], idle: 1 }
  uart_tx: { pin: D4, idle: 1 }
headers:
  ja: [C17, D18, E18, G17, D17, E17, F18, G18]
  jb: [D14, F16, G16, H14, E16, F13, G13, H16]
  jc: [K1, F6, J2, G6, E7, J3, J4, E6]
  jd: [H4, H1, G1, G3, H2, G4, G2, F3]
  jxadc: [A13, A15, B16, B18, A14, A16, B17, A18]
aliases: { btnc: btn0, btnu: btn1, btnl: btn2, btnr: btn3, btnd: btn4 }
