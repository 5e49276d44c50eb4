# Digilent Basys 3
part: xc7a35tcpg236-1
standard: LVCMOS33
otherPins: LVCMOS33
configVoltage: 3.3
clock: { pin: W5, MHz: 100 }
inputs:
  sw: [V17, V16, W16, W17, W15, V15, W14, W13, V2, T3, T2, R3, W2, U1, T1, R2]
  btn: [U18, T18, W19, T17, U17]
  uart_rx: B18
outputs:
  led: [U16, E19, U19, V19, W18, U15, U14, V14, V13, V3, W3, U3, P3, N3, P1, L1]
  # A segment lights when both it and its digit's anode are low.
  seg: { pin: [W7, W6, U8, V8, U5, V5, U7], idle: 1 }
  dp: { pin: V7, idle: 1 }
  an: { pin: [U2, U4, V4, W4], idle: 1 }
  uart_tx: { pin: A18, idle: 1 }
headers:
  ja: [J1, L2, J2, G2, H1, K2, H2, G3]
  jb: [A14, A16, B15, B16, A15, A17, C15, C16]
  jc: [K17, M18, N17, P18, L17, M19, P17, R18]
  jxadc: [J3, L3, M2, N2, K3, M3, M1, N1]
aliases: { btnc: btn0, btnu: btn1, btnl: btn2, btnr: btn3, btnd: btn4 }
