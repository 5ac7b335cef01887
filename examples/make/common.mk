# What all the analyses share. See sitepipe-workflows(7).
#
# Every recipe writes with -o, which renames a file into place when it is whole. So a target is complete or absent,
# even after a kill that make cannot see.
#
# Settings are made with = and not ?=, so that the environment cannot change them: screen, for one, sets WINDOW.
SHELL := bash
.SHELLFLAGS := -euo pipefail -c
.DELETE_ON_ERROR:
.SUFFIXES:
.DEFAULT_GOAL := all
.PHONY: all help

# The analysis's own file, and those that it includes before this one.
ANALYSIS := $(filter-out %common.mk,$(MAKEFILE_LIST))
IS_HELP := $(filter help,$(MAKECMDGOALS))

help:
	@head -n 3 $(firstword $(ANALYSIS)) | sed 's/^# \?//'
	@printf '\nSettings, with their defaults:\n\n'
	@awk 'FNR <= 3 { next } /^# / { note = note "      " substr($$0, 3) "\n"; next } /^[A-Z_]+ =/ { sub(/ \$$\(.*/, ""); printf "  %s\n%s", $$0, note } { note = "" }' $(ANALYSIS)

quoted = '$(subst ','\'',$1)'

comma := ,
with_commas = $(subst $() ,$(comma),$(strip $1))

# $(call samples_from,COMMAND) are the ids that COMMAND lists. They name targets, which make cannot keep from the shell.
samples_from = $(if $(IS_HELP),,$(call checked_ids,$(shell $1 | sed 's/^[^[:alnum:]]/?/; s/[^[:alnum:]_.+-]/?/g')))
checked_ids = $(if $(findstring ?,$1),$(error a sample id in $(SHEET) has more than letters, digits and _.+-; rename it),\
  $(or $1,$(error cannot list the samples of $(SHEET))))

# $(call flag,--name,VALUE) is nothing if VALUE is empty.
flag = $(if $2,$1 $(call quoted,$2))

# $(call setting,NAME,VALUE) is a prerequisite that is out of date when VALUE differs from that of the last run.
setting = $(OUT)/.settings/$1.$(firstword $(shell printf %s $(call quoted,$2) | cksum))

$(OUT)/.settings/%:
	@mkdir -p $(@D)
	@rm -f $(basename $@).*
	@touch $@

# $(call require,FILES) stops make before it starts anything, if some are missing.
require = $(if $(IS_HELP),,$(if $(call missing,$1),$(error cannot find $(call missing,$1); make help lists the settings)))
missing = $(strip $(foreach path,$1,$(if $(wildcard $(path)),,$(path))))

# An analysis lists its input files as the prerequisites of this one. A store may be a folder.
$(OUT)/.checksums:
	find -L $(filter-out $(OUT)/%,$^) -type f -print0 | LC_ALL=C sort -z | xargs -0 sha256sum > $@.part
	mv $@.part $@

# One record of the analysis. Its commands are those that make would run from the start with these settings, which
# follow the -- in MAKEFLAGS. Under the name MAKE, make would run that line even when told only to print.
REPLAY := $(MAKE)
$(OUT)/analysis.txt: $(OUT)/.checksums
	@{ printf '## Versions\n%s\nnode %s\nmake %s\n' "$$(sitepipe --version)" "$$(node --version)" $(MAKE_VERSION); \
	  printf '\n## Inputs, with their SHA-256\n'; cat $<; printf '\n## Commands\n'; \
	  MAKEFLAGS=$$(sed -n 's/^\(.* \)\?-- /-- /p' <<< "$$MAKEFLAGS") \
	    $(REPLAY) --no-print-directory -n -B -f $(firstword $(ANALYSIS)) $(filter-out $<,$^) | grep -v '/\.\(settings\|checked\|slice\)\|^mkdir\|^echo\|^make'; } > $@.part
	@mv $@.part $@
