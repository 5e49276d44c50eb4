# Digilent Zybo Z7-10
part: xc7z010clg400-1
standard: LVCMOS33
configVoltage: 3.3
# It comes from the Ethernet PHY, and stops while that is held in reset.
clock: { pin: K17, MHz: 125 }
inputs:
  sw: [G15, P15, W13, T16]
  btn: [K18, P16, K19, Y16]
outputs:
  led: [M14, M15, G14, D18]
  led6_r: V16
  led6_g: F17
  led6_b: M17
headers:
  ja: [N15, L14, K16, K14, N16, L15, J16, J14]
  jc: [V15, W15, T11, T10, W14, Y14, T12, U12]
  jd: [T14, T15, P14, R14, U14, U15, V17, V18]
  je: [V12, W16, J15, H15, V13, U17, T17, Y17]
