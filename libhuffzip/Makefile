# make, or make install PREFIX=dir. All that is built goes to BUILD.
PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
BUILD ?= build
CFLAGS ?= -O3

VERSION := $(shell sed -n 's/.*define HUFFZIP_VERSION "\(.*\)"/\1/p' huffzip.h)
MAJOR := $(firstword $(subst ., ,$(VERSION)))
ifeq ($(shell uname -s),Darwin)
LINK_NAME := libhuffzip.dylib
SONAME := libhuffzip.$(MAJOR).dylib
SHARED := libhuffzip.$(VERSION).dylib
SHARED_FLAGS := -dynamiclib -install_name $(abspath $(LIBDIR))/$(SONAME)
else
LINK_NAME := libhuffzip.so
SONAME := $(LINK_NAME).$(MAJOR)
SHARED := $(LINK_NAME).$(VERSION)
SHARED_FLAGS := -shared -Wl,-soname,$(SONAME)
endif

PIC ?= -fPIC
FLAGS := -std=c11 -Wall -Wextra $(PIC) -fvisibility=hidden -DHUFFZIP_BUILDING_SHARED
SOURCES := $(filter-out hzcat.c,$(wildcard *.c */*.c */*/*.c))
HEADERS := $(wildcard *.h */*.h */*/*.h)
OBJECTS := $(SOURCES:%.c=$(BUILD)/%.o)

.PHONY: all install clean
.DELETE_ON_ERROR:

all: $(BUILD)/libhuffzip.a $(BUILD)/$(SHARED) $(BUILD)/hzcat

$(BUILD)/%.o: %.c $(HEADERS)
	@mkdir -p $(@D)
	$(CC) $(FLAGS) $(CPPFLAGS) $(CFLAGS) -c $< -o $@

$(BUILD)/libhuffzip.a: $(OBJECTS)
	rm -f $@
	$(AR) qcs $@ $^

$(BUILD)/$(SHARED): $(OBJECTS)
	$(CC) $(CFLAGS) $(LDFLAGS) $(SHARED_FLAGS) $^ -o $@

$(BUILD)/hzcat: $(BUILD)/hzcat.o $(BUILD)/libhuffzip.a
	$(CC) $(CFLAGS) $(LDFLAGS) $^ -o $@

install: all
	install -d "$(DESTDIR)$(PREFIX)/include" "$(DESTDIR)$(PREFIX)/bin" "$(DESTDIR)$(LIBDIR)/pkgconfig"
	install -m 644 huffzip.h "$(DESTDIR)$(PREFIX)/include"
	install -m 755 $(BUILD)/hzcat "$(DESTDIR)$(PREFIX)/bin"
	install -m 644 $(BUILD)/libhuffzip.a "$(DESTDIR)$(LIBDIR)"
	install -m 755 $(BUILD)/$(SHARED) "$(DESTDIR)$(LIBDIR)"
	ln -sf $(SHARED) "$(DESTDIR)$(LIBDIR)/$(SONAME)"
	ln -sf $(SONAME) "$(DESTDIR)$(LIBDIR)/$(LINK_NAME)"
	printf '%s\n' 'prefix=$(abspath $(PREFIX))' 'includedir=$${prefix}/include' \
	    'libdir=$(patsubst $(abspath $(PREFIX))/%,$${prefix}/%,$(abspath $(LIBDIR)))' '' \
	    'Name: libhuffzip' 'Description: Reads and writes .hz files' 'Version: $(VERSION)' \
	    'Cflags: -I$${includedir}' 'Libs: -L$${libdir} -lhuffzip' \
	    > "$(DESTDIR)$(LIBDIR)/pkgconfig/libhuffzip.pc"

clean:
	rm -rf $(BUILD)
