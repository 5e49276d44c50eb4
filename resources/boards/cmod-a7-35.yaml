# Digilent Cmod A7-35T
part: xc7a35tcpg236-1
standard: LVCMOS33
otherPins: LVCMOS33
configVoltage: 3.3
clock: { pin: L17, MHz: 12 }
inputs:
  btn: [A18, B18]
  uart_rx: J17
outputs:
  led: [A17, C16]
  # The colour LED has a common anode, so it is dark when these are high.
  led0_r: { pin: C17, idle: 1 }
  led0_g: { pin: B16, idle: 1 }
  led0_b: { pin: B17, idle: 1 }
  uart_tx: { pin: J18, idle: 1 }
headers:
  ja: [G17, G19, N18, L18, H17, H19, J19, K18]
  pio1: [M3, L3, A16, K3, C15, H1, A15, B15, A14, J3, J1, K2, L1, L2]
  pio17: [M1, N3, P3, M2, N1, N2, P1]
  pio26: [R3, T3, R2, T1, T2, U1, W2, V2, W3, V3, W5, V4, U4, V5, W4, U5, U2, W6, U3, U7, W7, U8, V8]
