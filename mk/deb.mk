# `make deb` packs what `make install` installs, and `make lint-deb` gives the package to lintian.

PACKAGES_deb      += dpkg-dev
PACKAGES_lint-deb += dpkg-dev

DEB_MAINTAINER ?= The lcdcosim contributors <lcdcosim@lcdcosim.invalid>
DEB            ?= $(BUILD)/lcdcosim_$(VERSION)_$(shell dpkg --print-architecture).deb

.PHONY: deb lint-deb
deb: all
	@work=$$(mktemp -d) && trap 'rm -rf "$$work"' EXIT && \
	$(MAKE) -s install PREFIX=/usr DESTDIR="$$work/debian/lcdcosim" > /dev/null && \
	packaging/deb/pack.sh "$$work" $(VERSION) '$(DEB_MAINTAINER)' '$(DEB)'

lint-deb: deb
	$(call install_packages,lintian)
	lintian --fail-on error,warning '$(DEB)'
