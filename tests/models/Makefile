# SPDX-License-Identifier: GPL-2.0-only
# make -C tests/models O=<outdir> builds <outdir>/test-models. Needs cmocka and zlib.

ifeq ($(O),)
$(error Set O to a directory outside the checkout)
endif

MODELS := ../../sim/models
SOURCES := $(notdir $(wildcard *.c $(MODELS)/*.c))
OBJECTS := $(SOURCES:%.c=$(O)/%.o)

CFLAGS ?= -O1 -g
STRICT := -std=gnu11 -Wall -Wextra -Werror -fsanitize=address,undefined -fno-sanitize-recover=all

vpath %.c $(MODELS)

$(O)/test-models: $(OBJECTS)
	$(CC) $(STRICT) $(CFLAGS) $(LDFLAGS) -o $@ $^ -lcmocka -lz

$(O)/%.o: %.c Makefile | $(O)
	$(CC) $(STRICT) $(CFLAGS) -I$(MODELS) -MMD -MP -c -o $@ $<

$(O):
	mkdir -p $@

-include $(OBJECTS:.o=.d)
