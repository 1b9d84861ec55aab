# Builds and runs the bench under Verilator, against the installed model. RTL is the folder of the
# design. Verilator's makefiles take no path with a space.

RTL ?= $(shell pkg-config --variable=rtldir lcdcosim)

.PHONY: test clean
test:
	@pkg-config --print-errors --exists lcdcosim
	verilator --binary -Wno-fatal -j 0 --Mdir build --top-module bench --timescale 1ns/1ps \
	  -CFLAGS '$(shell pkg-config --cflags lcdcosim)' -LDFLAGS '$(shell pkg-config --libs lcdcosim)' \
	  -y $(RTL) bench.sv lcd_checker.sv $(CURDIR)/lcd_checker.c
	build/Vbench

clean:
	rm -rf build
