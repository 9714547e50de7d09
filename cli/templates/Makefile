CFLAGS ?= -O2 -Wall -Wextra
SONDEO ?= sondeo

@FILE@: plugin.c sondeo.h
	$(CC) $(CFLAGS) -shared -fPIC plugin.c -o $@

test: @FILE@
	$(SONDEO) plugin check $<

.PHONY: test
