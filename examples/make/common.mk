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
.PHONY: all

quoted = '$(subst ','\'',$1)'

comma := ,
with_commas = $(subst $() ,$(comma),$(strip $1))

# $(call samples_from,COMMAND) are the ids that COMMAND lists. They name targets, which make cannot keep from the shell.
samples_from = $(call checked_ids,$(shell $1 | sed 's/^[^[:alnum:]]/?/; s/[^[:alnum:]_.+-]/?/g'))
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
