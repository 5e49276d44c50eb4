# Four modules share four fine slots of a Basys 3. One is preempted and moves, and its LEDs come back as they were.
# Press Run, or: refab build --run
format: 1
board: basys3
flow: native

modules:
  pwm: { sources: [rtl/pwm.v], pins: { lamp: led0 } }
  crc32:
    sources: [rtl/crc32.v]
    pins: { low_byte: [led8, led9, led10, led11, led12, led13, led14, led15] }
  sorter: { sources: [rtl/sorter.v], pins: { holding: led4 } }
  door: { circal: door.circal, top: GuardedDoor }

# Leave out slots to get all that the chip has room for. On a real board, each unit of time lasts half a second.
runtime: { slots: 4, secondsPerUnit: 0.5 }

# A task's writes are made as it starts, and the reads after them as it ends.
schedule:
  - name: glow
    module: pwm
    start: 0
    end: 8
    priority: 3
    transfers: [{ write: 0, value: 64 }]
  - name: checksum
    module: crc32
    start: 0
    end: 6
    priority: 1
    transfers:
      - { write: 0, value: 0x61 }
      - { write: 0, value: 0x62 }
      - { write: 0, value: 0x63 }
      - { read: 0, expect: 0x352441c2 } # the CRC-32 of "abc"
  - { name: guard, module: door, start: 0, end: 4, priority: 2, events: door.trace }
  # It needs two slots, so the checksum must make way.
  - name: sort
    module: sorter
    start: 2
    end: 6
    priority: 4
    transfers:
      - { write: 0, value: 1999 }
      - { write: 0, value: 42 }
      - { write: 0, value: 777 }
      - { read: 0, expect: 42 }
      - { read: 0, expect: 777 }
      - { read: 0, expect: 1999 }
