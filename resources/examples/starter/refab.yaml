# One small module, as a start for a design of your own.
format: 1
device: xc7z020clg400-1 # Your part, with its package and speed grade.

# Each is sized from its sources, or by circal, report, resources or bitstream.
modules:
  total: { sources: [rtl/total.v] }

# When each module is needed. Tasks that never meet can share a partition.
schedule:
  - { module: total, start: 0, end: 1, inputs: { stb_i: 1, we_i: 1, dat_i: 2 } }
