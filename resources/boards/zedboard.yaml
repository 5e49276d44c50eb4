# Avnet ZedBoard
part: xc7z020clg484-1
standard: LVCMOS33
configVoltage: 3.3
clock: { pin: Y9, MHz: 100 }
inputs:
  # Jumper J18 sets the supply of these two banks. This is its default, 1.8 V.
  sw: { pin: [F22, G22, H22, F21, H19, H18, H17, M15], standard: LVCMOS18 }
  btn: { pin: [P16, R16, N15, R18, T18], standard: LVCMOS18 }
outputs:
  led: [T22, T21, U22, U21, V22, W22, U19, U14]
headers:
  ja: [Y11, AA11, Y10, AA9, AB11, AB10, AB9, AA8]
  jb: [W12, W11, V10, W8, V12, W10, V9, V8]
  jc: [AB7, AB6, Y4, AA4, R6, T6, T4, U4]
  jd: [V7, W7, V5, V4, W6, W5, U6, U5]
aliases: { btnc: btn0, btnd: btn1, btnl: btn2, btnr: btn3, btnu: btn4 }
