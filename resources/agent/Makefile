# Builds Refab's agent for a Zynq-7000: make UART=0 BAUD=921600
# The USB serial port is UART 1 on a ZedBoard or a Zybo, and UART 0 on a PYNQ or an Arty Z7.
UART = 1
BAUD = 115200
CROSS_COMPILE = arm-none-eabi-

WARNINGS = -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Werror -Wa,--fatal-warnings -Wl,--fatal-warnings
# With the MMU off, an unaligned access is a fault.
TARGET = -mcpu=cortex-a9 -marm -mfloat-abi=soft -mno-unaligned-access -ffreestanding -nostdlib

# Always built, since UART and BAUD may have changed.
.PHONY: all
all:
	$(CROSS_COMPILE)gcc -std=c11 -O2 $(WARNINGS) $(TARGET) -DUART=$(UART)u -DBAUD=$(BAUD)u -T agent.ld \
		start.S access.S main.c pcap.c agent.c -lgcc -o agent.elf
	$(CROSS_COMPILE)objcopy -O binary agent.elf agent.bin
